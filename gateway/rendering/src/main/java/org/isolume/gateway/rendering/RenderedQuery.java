package org.isolume.gateway.rendering;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.http.Requests;
import org.isolume.v1.RenderImageRequest;
import org.isolume.v1.VoiWindow;

/**
 * The query and Accept header of a rendered retrieval (PS3.18 8.3.5).
 *
 * @param settings all but the image, the state and the frame
 * @param ignored what was asked for and is not done
 */
record RenderedQuery(RenderImageRequest settings, boolean multipart, List<String> ignored) {
  static final String STATE = "presentationUID";
  static final String STATE_SERIES = "presentationSeriesUID";

  private static final List<String> KNOWN =
      List.of(
          "accept",
          "display",
          "bits",
          "strict",
          "graphicsonly",
          "window",
          "viewport",
          "quality",
          "iccprofile",
          "annotation",
          "charset",
          STATE,
          STATE_SERIES);

  static RenderedQuery of(HttpRequest<?> request) {
    // A misspelt "display" must not quietly give an uncalibrated picture.
    for (Map.Entry<String, List<String>> parameter : request.getParameters()) {
      if (!KNOWN.contains(parameter.getKey())) {
        throw new BadInputException(
            "There is no parameter "
                + Text.quote(parameter.getKey())
                + ". There are "
                + String.join(", ", KNOWN)
                + ".");
      }
      if (parameter.getValue().size() != 1 || parameter.getValue().get(0).isEmpty()) {
        throw new BadInputException("Give " + parameter.getKey() + " once, with a value.");
      }
    }
    AcceptedTypes accepted =
        AcceptedTypes.of(
            Requests.query(request, "accept")
                .or(
                    () ->
                        request.getHeaders().getAll(HttpHeaders.ACCEPT).stream()
                            .reduce((one, other) -> one + "," + other))
                .orElse("*/*"));
    RenderImageRequest.Builder settings =
        RenderImageRequest.newBuilder().setEncoding(accepted.encoding());
    Requests.query(request, "graphicsonly")
        .ifPresent(only -> settings.setGraphicsOnly(!only.equals("false")));
    Requests.query(request, "display").ifPresent(settings::setDisplayId);
    Requests.query(request, "bits").ifPresent(bits -> settings.setBits(positive("bits", bits)));
    Requests.query(request, "quality")
        .ifPresent(quality -> settings.setQuality(positive("quality", quality)));
    Requests.query(request, "strict")
        .ifPresent(strict -> settings.setStrict(!strict.equals("false")));
    Requests.query(request, "window").ifPresent(window -> settings.setWindow(window(window)));
    Requests.query(request, "viewport").ifPresent(viewport -> viewport(viewport, settings));
    List<String> ignored = new ArrayList<>();
    Requests.query(request, "annotation")
        .ifPresent(
            kinds ->
                ignored.add(
                    "The following annotation values are not supported: " + Text.quote(kinds)));
    Requests.query(request, "iccprofile")
        .filter(space -> !List.of("no", "srgb").contains(space))
        .ifPresent(
            space ->
                ignored.add(
                    "iccprofile "
                        + Text.quote(space)
                        + ": true colour is given as sRGB, or for a display."));
    if (settings.getStrict() && !ignored.isEmpty()) {
      throw new BadInputException(String.join(" ", ignored));
    }
    return new RenderedQuery(settings.build(), accepted.multipart(), ignored);
  }

  private static VoiWindow window(String text) {
    VoiWindow window = Windows.parse(text);
    if (text.contains(",") && window.getFunction().isEmpty()) {
      throw new BadInputException("A window needs its function too, as in 40,400,linear.");
    }
    return window;
  }

  private static void viewport(String text, RenderImageRequest.Builder settings) {
    if (!text.matches("\\d*,\\d*(,(-?\\d{1,6}(\\.\\d+)?)?){0,4}")) {
      throw new BadInputException(
          "A viewport is vw,vh or vw,vh,sx,sy,sw,sh, not " + Text.quote(text) + ".");
    }
    String[] parts = text.split(",", -1);
    // A side that is left out follows from the other (PS3.18 8.3.5.1.3).
    if (!parts[0].isEmpty() || (parts[1].isEmpty() && parts.length == 2)) {
      settings.setViewportWidth(positive("A viewport's width", parts[0]));
    }
    if (!parts[1].isEmpty()) {
      settings.setViewportHeight(positive("A viewport's height", parts[1]));
    }
    IntUnaryOperator part =
        i ->
            i >= parts.length || parts[i].isEmpty()
                ? 0
                : (int) Math.round(Double.parseDouble(parts[i]));
    if (parts.length > 2) {
      settings
          .getRegionBuilder()
          .setLeft(Math.abs(part.applyAsInt(2)))
          .setTop(Math.abs(part.applyAsInt(3)))
          .setWidth(part.applyAsInt(4))
          .setHeight(part.applyAsInt(5));
    }
  }

  static int positive(String name, String text) {
    if (!text.matches("0*[1-9]\\d{0,8}")) {
      throw new BadInputException(
          name + " must be a whole number from 1, not " + Text.quote(text) + ".");
    }
    return Integer.parseInt(text);
  }
}
