package org.isolume.gateway.rendering;

import io.grpc.Channel;
import io.grpc.ServerServiceDefinition;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.GatewayContext;
import org.isolume.gateway.GatewayPart;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dicom.DicomWeb;
import org.isolume.gateway.http.Request;
import org.isolume.gateway.http.Response;
import org.isolume.gateway.http.Route;
import org.isolume.v1.DrawPatternRequest;
import org.isolume.v1.DrawPatternResponse;
import org.isolume.v1.OutputFile;
import org.isolume.v1.PatternFormat;
import org.isolume.v1.PatternsGrpc;

/** Rendering and test patterns in the gateway: their services, and their pictures over HTTP. */
public final class RenderingPart implements GatewayPart {
  private static final String STUDY = "/dicom-web/studies/{study}";
  private static final String SERIES = STUDY + "/series/{series}";
  private static final String INSTANCE = SERIES + "/instances/{instance}";

  private final RenderLimits retrievals = new RenderLimits();
  private final Channel channel;
  private final Optional<DicomWeb> pacs;

  public RenderingPart(GatewayContext context, Optional<DicomWeb> pacs) {
    channel = context.channel();
    this.pacs = pacs;
  }

  @Override
  public List<ServerServiceDefinition> services() {
    return List.of(
        new RenderingService(channel, pacs).bindService(), new PatternService().bindService());
  }

  @Override
  public List<Route> routes() {
    return List.of(
        rendered(
            STUDY, "a study's images", (retrieval, request) -> retrieval.ofAll(Optional.empty())),
        rendered(
            SERIES,
            "a series' images",
            (retrieval, request) -> retrieval.ofAll(Optional.of(request.pathParameter("series")))),
        rendered(
            INSTANCE,
            "an image or a presentation state",
            (retrieval, request) -> retrieval.ofInstance(List.of())),
        rendered(
            INSTANCE + "/frames/{frames}",
            "frames of an image",
            (retrieval, request) -> retrieval.ofInstance(frames(request))),
        Route.get("/patterns/{name}", RequiredRole.VIEWER, this::pattern)
            .withSummary("Draws a test pattern as PNG, or with format=dicom as DICOM."));
  }

  private Route rendered(
      String path, String what, BiFunction<RenderedRetrieval, Request, Response> answer) {
    return Route.get(
            path + "/rendered",
            RequiredRole.VIEWER,
            request ->
                retrievals.inTurn(
                    () ->
                        answer.apply(
                            new RenderedRetrieval(channel, new Pacs(pacs), request), request)))
        .withSummary("Renders " + what + " from the PACS, with display=ID for that display.");
  }

  private static List<Integer> frames(Request request) {
    return Arrays.stream(request.pathParameter("frames").split(",", -1))
        .map(number -> RenderedQuery.positive("A frame", number))
        .toList();
  }

  private Response pattern(Request request) {
    DrawPatternRequest.Builder wanted =
        DrawPatternRequest.newBuilder().setName(request.pathParameter("name"));
    Function<String, Optional<Integer>> number =
        name -> request.query(name).map(text -> RenderedQuery.positive(name, text));
    number.apply("width").ifPresent(wanted::setWidth);
    number.apply("height").ifPresent(wanted::setHeight);
    number.apply("bits").ifPresent(wanted::setBits);
    number.apply("seed").ifPresent(wanted::setSeed);
    String format = request.query("format").orElse("png");
    if (format.equals("dicom")) {
      wanted.setFormat(PatternFormat.PATTERN_FORMAT_DICOM);
    } else if (!format.equals("png")) {
      throw new BadInputException("The format is png or dicom, not " + Text.quote(format) + ".");
    }
    DrawPatternResponse drawn = PatternsGrpc.newBlockingStub(channel).drawPattern(wanted.build());
    OutputFile file = drawn.getFile();
    Response response =
        format.equals("png")
            ? Response.bytes(file.getMediaType(), file.getContent())
            : Response.download(file);
    return drawn.hasSeed()
        ? response.withHeader("Isolume-Seed", String.valueOf(drawn.getSeed()))
        : response;
  }
}
