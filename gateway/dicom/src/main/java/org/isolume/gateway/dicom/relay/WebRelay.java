package org.isolume.gateway.dicom.relay;

import io.micronaut.http.HttpRequest;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.dicom.config.DicomSettings;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Requests;
import org.isolume.v1.DicomConfig;
import org.jspecify.annotations.Nullable;

/** The validated settings of the DICOMweb relay, and the addresses that follow from them. */
public final class WebRelay {
  static final String ROOT = "/dicom-web";

  private static final String HOST = "(\\[[\\p{XDigit}:.]+]|[\\w.-]+)(:\\d{1,5})?";
  private static final String ADDRESS = "https?://" + HOST + "(/[\\w.~%-]+)*/?";

  private final DicomConfig.Relay config;

  private final @Nullable DicomWeb pacs;
  private final Set<String> origins;
  private final Pattern pacsAddress;
  private final int longestAddress;

  public WebRelay(DicomSettings settings) {
    config = settings.config().getRelay();

    if (config.getWeb() && config.getWebAddress().isEmpty()) {
      throw new BadInputException("--web-relay needs --pacs-web, the PACS's DICOMweb address.");
    }
    pacs =
        config.getWeb()
            ? new DicomWeb(
                config.getWebAddress(), settings.pacsCredentials(), settings.tls().context())
            : null;
    origins = config.getOriginsList().stream().map(WebRelay::origin).collect(Collectors.toSet());
    Stream.concat(
            config.getWebAliasesList().stream(),
            Stream.of(config.getPublicAddress()).filter(given -> !given.isEmpty()))
        .forEach(WebRelay::checkAddress);
    List<String> addresses =
        Stream.concat(Stream.of(config.getWebAddress()), config.getWebAliasesList().stream())
            .toList();
    pacsAddress = AddressRewriter.pattern(addresses);
    longestAddress = addresses.stream().mapToInt(String::length).max().orElseThrow();
  }

  public boolean isOn() {
    return pacs != null;
  }

  /** The base of Retrieve URLs: the gateway's if it relays, else the PACS's if that is known. */
  public Optional<String> retrieveAddress(HttpRequest<?> request) {
    return isOn()
        ? Optional.of(ownAddress(request))
        : Optional.of(trimmed(config.getWebAddress())).filter(address -> !address.isEmpty());
  }

  DicomWeb pacs() {
    if (pacs == null) {
      throw new HttpProblem(
          404, "Searching and retrieving are off. 'serve --web-relay' turns them on.");
    }
    return pacs;
  }

  boolean allows(String origin) {
    return origins.contains(origin);
  }

  AddressRewriter rewriter(HttpRequest<?> request) {
    return new AddressRewriter(pacsAddress, longestAddress, ownAddress(request));
  }

  private String ownAddress(HttpRequest<?> request) {
    if (!config.getPublicAddress().isEmpty()) {
      return trimmed(config.getPublicAddress());
    }
    String origin = Requests.origin(request);
    if (!origin.matches("https?://" + HOST)) {
      throw new HttpProblem(400, "The Host header is missing or malformed.");
    }
    return origin + ROOT;
  }

  /** As a browser writes it. */
  private static String origin(String given) {
    String origin = trimmed(given).toLowerCase(Locale.ROOT);
    if (!origin.matches("https?://" + HOST)) {
      throw new BadInputException(
          Text.quote(given)
              + " is not an origin such as https://viewer.example.org. Name each one, with no path.");
    }
    return origin.replaceFirst(origin.startsWith("https") ? ":443$" : ":80$", "");
  }

  private static void checkAddress(String address) {
    if (!address.matches(ADDRESS)) {
      throw new BadInputException(
          Text.quote(address) + " is not an address such as https://qa.example.org/dicom-web.");
    }
  }

  static String trimmed(String address) {
    return address.replaceFirst("/+$", "");
  }
}
