package org.isolume.rpc.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.HttpConnectProxiedSocketAddress;
import io.grpc.ProxiedSocketAddress;
import io.grpc.ProxyDetector;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.URLDecoder;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP proxy that a gRPC connection is tunnelled through, by CONNECT.
 *
 * @param user empty if it asks for none
 */
public record ForwardProxy(String host, int port, String user, String password)
    implements ProxyDetector {
  /** Connects directly, whatever the environment says. */
  public static final ProxyDetector NONE = target -> null;

  private static final Pattern FORM =
      Pattern.compile(
          "(?i)(?:http://)?(?:([^:]*)(?::(.*))?@)?([\\w.-]+|\\[[\\p{XDigit}:]+])(?::(\\d{1,5}))?/?");
  private static final Pattern IPV4 = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}");

  /**
   * Reads {@code http://USER:PASSWORD@HOST:PORT}, or the word "none".
   *
   * @param origin where it was given, for the message, which never holds the password
   * @throws IllegalArgumentException with a message for the user
   */
  public static ProxyDetector parse(String origin, String address) {
    if (address.equalsIgnoreCase("none")) {
      return NONE;
    }
    Matcher parts = FORM.matcher(address.strip());
    if (!parts.matches()
        || address.matches("(?is)(?!http:)\\w+://.*")
        || (parts.group(4) != null && Integer.parseInt(parts.group(4)) > 65_535)) {
      throw new IllegalArgumentException(
          origin + " takes http://HOST:PORT or http://USER:PASSWORD@HOST:PORT.");
    }
    return new ForwardProxy(
        parts.group(3),
        parts.group(4) == null ? 80 : Integer.parseInt(parts.group(4)),
        unescaped(parts.group(1)),
        unescaped(parts.group(2)));
  }

  /**
   * What HTTPS_PROXY and NO_PROXY say about a host.
   *
   * @return null if they name no proxy, which leaves the choice to Java's system properties
   */
  public static @Nullable ProxyDetector of(Map<String, String> environment, String host) {
    String address = variable(environment, "HTTPS_PROXY");
    if (address.isEmpty()) {
      return null;
    }
    String name = withoutBrackets(host.toLowerCase(Locale.ROOT));
    return Pattern.compile("[,\\s]+")
            .splitAsStream(variable(environment, "NO_PROXY").toLowerCase(Locale.ROOT))
            .anyMatch(exception -> covers(exception, name))
        ? NONE
        : parse("HTTPS_PROXY", address);
  }

  @Override
  public ProxiedSocketAddress proxyFor(SocketAddress target) throws IOException {
    return HttpConnectProxiedSocketAddress.newBuilder()
        .setTargetAddress((InetSocketAddress) target)
        .setProxyAddress(new InetSocketAddress(InetAddress.getByName(host), port))
        .setUsername(user.isEmpty() ? null : user)
        .setPassword(user.isEmpty() ? null : password)
        .build();
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }

  private static String variable(Map<String, String> environment, String name) {
    String lower = environment.getOrDefault(name.toLowerCase(Locale.ROOT), "");
    return (lower.isBlank() ? environment.getOrDefault(name, "") : lower).strip();
  }

  /** An entry is "*", a domain with its subdomains, an address or an IPv4 network. */
  private static boolean covers(String entry, String host) {
    String[] network = entry.split("/", 2);
    if (network.length == 2) {
      return IPV4.matcher(network[0]).matches()
          && IPV4.matcher(host).matches()
          && network[1].matches("[12]?\\d|3[0-2]")
          && (bits(network[0]) ^ bits(host)) >> (32 - Integer.parseInt(network[1])) == 0;
    }
    String withoutPort = entry.replaceFirst("^([^:]+|\\[.*]):\\d+$", "$1");
    String domain = withoutBrackets(withoutPort).replaceFirst("^\\*?\\.", "");
    return entry.equals("*")
        || host.equals(domain)
        || (!domain.isEmpty() && host.endsWith("." + domain));
  }

  private static long bits(String address) {
    return Pattern.compile("\\.")
        .splitAsStream(address)
        .mapToLong(Long::parseLong)
        .reduce(0, (high, low) -> high << 8 | low);
  }

  private static String withoutBrackets(String host) {
    return host.replaceFirst("^\\[(.*)]$", "$1");
  }

  /** Decodes percent escapes. A plus, or a percent sign that begins none, stands for itself. */
  private static String unescaped(@Nullable String text) {
    return text == null
        ? ""
        : URLDecoder.decode(
            text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }
}
