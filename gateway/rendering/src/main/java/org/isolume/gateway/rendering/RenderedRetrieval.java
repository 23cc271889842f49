package org.isolume.gateway.rendering;

import com.google.protobuf.ByteString;
import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MutableHttpResponse;
import io.netty.handler.codec.http.QueryStringEncoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.pixels.PixelData;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Requests;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.RenderImageRequest;
import org.isolume.v1.RenderImageResponse;
import org.isolume.v1.RenderingGrpc;
import org.isolume.v1.StoredInstance;

/** Answers one request for rendered DICOMweb resources (PS3.18 10.4.1.1.3). */
final class RenderedRetrieval {
  private static final int MAX_PICTURES = 256;
  private static final int MAX_HEADER_LENGTH = 3000;

  /**
   * One picture.
   *
   * @param location the resource that gives it alone
   */
  private record Rendered(RenderImageResponse reply, String location) {}

  private final List<Rendered> pictures = new ArrayList<>();
  private final List<String> warnings;
  private final Channel channel;
  private final Pacs pacs;
  private final HttpRequest<?> request;
  private final String study;
  private final RenderedQuery query;
  private boolean firstOnly;
  private long bytes;

  RenderedRetrieval(Channel channel, Pacs pacs, HttpRequest<?> request, String study) {
    this.channel = channel;
    this.pacs = pacs;
    this.request = request;
    this.study = study;
    query = RenderedQuery.of(request);
    warnings = new ArrayList<>(query.ignored());
  }

  /** Every frame of every image, each by itself. */
  HttpResponse<?> ofAll(Optional<String> series) {
    if (Requests.query(request, RenderedQuery.STATE).isPresent()) {
      throw new BadInputException(RenderedQuery.STATE + " goes with an instance.");
    }
    List<StoredInstance> instances = pacs.list(study, series, MAX_PICTURES + 1);
    if (instances.size() > MAX_PICTURES) {
      throw tooMuch();
    }
    for (StoredInstance instance : instances) {
      SourceImage image = pacs.open(instance, 0);
      DataSet header = image.header();
      if (header.has("Rows") && header.has("PhotometricInterpretation")) {
        add(instance, image, Optional.empty(), List.of());
      } else {
        warnings.add(
            "Instance " + instance.getSopInstanceUid() + " is not an image, and is left out.");
      }
    }
    if (pictures.isEmpty()) {
      throw new HttpProblem(404, "The PACS has no images there.");
    }
    return multipart();
  }

  /**
   * An image, or the images that a presentation state refers to.
   *
   * @param frames none means all, or the first for a client that takes no multipart
   */
  HttpResponse<?> ofInstance(String series, String instance, List<Integer> frames) {
    firstOnly = frames.isEmpty() && !query.multipart();
    StoredInstance stored = stored(series, instance);
    SourceImage target = pacs.open(stored, frames.isEmpty() ? 1 : frames.get(0));
    if (!PresentationState.isOne(target.header())) {
      Optional<SourceImage> state = namedState();
      add(
          stored,
          target,
          state,
          frames.isEmpty() && state.isPresent()
              ? PresentationState.of(state.get().header()).framesOf(target.header())
              : frames);
    } else if ((query.settings().hasWindow() && !query.settings().getGraphicsOnly())
        || !frames.isEmpty()
        || namedState().isPresent()) {
      throw new BadInputException("A presentation state takes no window, frames or other state.");
    } else {
      addReferences(target);
    }
    RenderImageResponse first = pictures.get(0).reply();
    return query.multipart() || pictures.size() > 1
        ? multipart()
        : HttpResponse.ok(first.getPicture().getContent().toByteArray())
            .headers(Map.copyOf(headers(first, warnings)));
  }

  private void addReferences(SourceImage state) {
    List<PresentationState.Reference> references =
        PresentationState.of(state.header()).references();
    if (references.isEmpty()) {
      throw new BadInputException("The presentation state refers to no image.");
    }
    for (PresentationState.Reference reference : references) {
      if (firstOnly && !pictures.isEmpty()) {
        warnOfMore("images");
        break;
      }
      openIfStored(reference.image())
          .ifPresent(
              image -> add(reference.image(), image, Optional.of(state), reference.frames()));
    }
    if (pictures.isEmpty()) {
      throw new HttpProblem(
          404, "The PACS has none of the images that the presentation state refers to.");
    }
  }

  /** Empty, with a warning, for an image of a state that the PACS does not have. */
  private Optional<SourceImage> openIfStored(StoredInstance image) {
    try {
      return Optional.of(pacs.open(image, 0));
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() != Status.Code.NOT_FOUND) {
        throw e;
      }
      String missing = "The state's image " + image.getSopInstanceUid() + " is not in the PACS.";
      if (query.settings().getStrict()) {
        throw new HttpProblem(404, missing);
      }
      warnings.add(missing);
      return Optional.empty();
    }
  }

  private Optional<SourceImage> namedState() {
    Optional<String> instance = Requests.query(request, RenderedQuery.STATE);
    Optional<String> series = Requests.query(request, RenderedQuery.STATE_SERIES);
    if (instance.isPresent() != series.isPresent()) {
      throw new BadInputException(
          RenderedQuery.STATE + " and " + RenderedQuery.STATE_SERIES + " go together.");
    }
    return instance.map(uid -> pacs.open(stored(series.orElseThrow(), uid), 0));
  }

  private void add(
      StoredInstance stored, SourceImage image, Optional<SourceImage> state, List<Integer> frames) {
    RenderImageRequest.Builder one = query.settings().toBuilder();
    state.ifPresent(given -> one.setState(given.message(0)));
    List<Integer> wanted =
        frames.isEmpty()
            ? IntStream.rangeClosed(1, PixelData.frames(image.header()))
                .limit(MAX_PICTURES + 1)
                .boxed()
                .toList()
            : frames;
    if (firstOnly && wanted.size() > 1) {
      warnOfMore("frames");
      wanted = wanted.subList(0, 1);
    }
    if (pictures.size() + wanted.size() > MAX_PICTURES) {
      throw tooMuch();
    }
    for (int frame : wanted) {
      one.setFrame(frame)
          .setImage(image.message(PresentationState.existing(frame, image.header())));
      RenderImageResponse picture = RenderingGrpc.newBlockingStub(channel).renderImage(one.build());
      pictures.add(new Rendered(picture, location(stored, frame, state)));
      bytes += picture.getPicture().getContent().size();
      if (pictures.size() > 1 && bytes > RenderLimits.INSTANCE_BYTES) {
        throw tooMuch();
      }
    }
  }

  /** A relative reference, which holds whatever name the gateway is reached by. */
  private String location(StoredInstance stored, int frame, Optional<SourceImage> state) {
    QueryStringEncoder location =
        new QueryStringEncoder("/dicom-web" + Pacs.path(stored) + "/frames/" + frame + "/rendered");
    for (Map.Entry<String, List<String>> parameter : request.getParameters()) {
      if (!List.of("accept", RenderedQuery.STATE, RenderedQuery.STATE_SERIES)
          .contains(parameter.getKey())) {
        location.addParam(parameter.getKey(), parameter.getValue().get(0));
      }
    }
    state.ifPresent(
        given -> {
          location.addParam(RenderedQuery.STATE, given.header().text("SOPInstanceUID"));
          location.addParam(RenderedQuery.STATE_SERIES, given.header().text("SeriesInstanceUID"));
        });
    return location.toString();
  }

  private void warnOfMore(String what) {
    warnings.add("This is the first of several " + what + ". Accept multipart/related for all.");
  }

  private HttpResponse<?> multipart() {
    String boundary = UUID.randomUUID().toString();
    ByteString body = ByteString.EMPTY;
    for (Rendered rendered : pictures) {
      RenderImageResponse picture = rendered.reply();
      StringBuilder head =
          new StringBuilder(
              "--"
                  + boundary
                  + "\r\nContent-Location: "
                  + rendered.location()
                  + "\r\nContent-Length: "
                  + picture.getPicture().getContent().size()
                  + "\r\n");
      headers(picture, List.of())
          .forEach((name, value) -> head.append(name).append(": ").append(value).append("\r\n"));
      body =
          body.concat(ByteString.copyFromUtf8(head + "\r\n"))
              .concat(picture.getPicture().getContent())
              .concat(ByteString.copyFromUtf8("\r\n"));
    }
    MutableHttpResponse<?> response =
        Responses.bytes(
            "multipart/related; type=\""
                + pictures.get(0).reply().getPicture().getMediaType()
                + "\"; boundary="
                + boundary,
            body.concat(ByteString.copyFromUtf8("--" + boundary + "--\r\n")));
    return warnings.isEmpty() ? response : response.header("Warning", warning(warnings));
  }

  private static Map<String, String> headers(RenderImageResponse picture, List<String> more) {
    Map<String, String> headers = new LinkedHashMap<>();
    headers.put("Content-Type", picture.getPicture().getMediaType());
    headers.put("Isolume-Values", picture.getValues());
    headers.put("Isolume-Frame", picture.getFrame() + " of " + picture.getFrames());
    headers.put("Isolume-Applied", printable(String.join("; ", picture.getAppliedList())));
    if (picture.getWindowsCount() > 1) {
      headers.put("Isolume-Windows", printable(String.join("; ", picture.getWindowsList())));
    }
    List<String> all = new ArrayList<>(more);
    picture.getNotAppliedList().forEach(what -> all.add("Not applied: " + what));
    all.addAll(picture.getNotesList());
    if (!all.isEmpty()) {
      headers.put("Warning", warning(all));
    }
    return headers;
  }

  private static String warning(List<String> sentences) {
    return "299 isolume \"" + printable(String.join(" ", sentences)) + "\"";
  }

  private static String printable(String text) {
    String plain = text.replaceAll("[^ -~]|[\"\\\\]", "?");
    return plain.length() > MAX_HEADER_LENGTH
        ? plain.substring(0, MAX_HEADER_LENGTH) + "... and more."
        : plain;
  }

  private StoredInstance stored(String series, String instance) {
    return StoredInstance.newBuilder()
        .setStudyUid(study)
        .setSeriesUid(series)
        .setSopInstanceUid(instance)
        .build();
  }

  private static HttpProblem tooMuch() {
    return new HttpProblem(
        413,
        Text.format(
            "One answer holds at most %d pictures and %d MiB. Ask for fewer.",
            MAX_PICTURES, RenderLimits.INSTANCE_BYTES >> 20));
  }
}
