package org.isolume.gateway.rendering;

import io.grpc.stub.StreamObserver;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.pattern.DailyCheck;
import org.isolume.core.pattern.PatternImage;
import org.isolume.core.pattern.TestPattern;
import org.isolume.core.render.Png;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.v1.DrawPatternRequest;
import org.isolume.v1.DrawPatternResponse;
import org.isolume.v1.ListPatternsRequest;
import org.isolume.v1.ListPatternsResponse;
import org.isolume.v1.PatternFormat;
import org.isolume.v1.PatternsGrpc;
import org.isolume.v1.ScoreDailyCheckRequest;
import org.isolume.v1.ScoreDailyCheckResponse;

/** The Patterns gRPC service. */
public final class PatternService extends PatternsGrpc.PatternsImplBase {
  private static final int USUAL_SIDE = 1024;

  private final RenderLimits limits = new RenderLimits();

  @Override
  public void listPatterns(
      ListPatternsRequest request, StreamObserver<ListPatternsResponse> reply) {
    RenderCalls.unary(reply, PatternService::list);
  }

  @Override
  public void drawPattern(DrawPatternRequest request, StreamObserver<DrawPatternResponse> reply) {
    RenderCalls.unary(reply, () -> limits.withPermit(() -> draw(request)));
  }

  @Override
  public void scoreDailyCheck(
      ScoreDailyCheckRequest request, StreamObserver<ScoreDailyCheckResponse> reply) {
    RenderCalls.unary(reply, () -> score(request));
  }

  private static ListPatternsResponse list() {
    ListPatternsResponse.Builder list = ListPatternsResponse.newBuilder();
    for (String family : TestPattern.families()) {
      List<TestPattern> members = TestPattern.all(family);
      list.addFamiliesBuilder()
          .setName(family)
          .setPurpose(members.get(0).purpose())
          .addAllPatterns(members.stream().map(TestPattern::name).toList());
    }
    list.addFamiliesBuilder()
        .setName(DailyCheck.NAME)
        .setPurpose("Daily check: faint bars at random places in nine patches")
        .addPatterns(DailyCheck.NAME);
    return list.build();
  }

  private static DrawPatternResponse draw(DrawPatternRequest request) {
    int width = request.getWidth() == 0 ? USUAL_SIDE : request.getWidth();
    int height = request.getHeight() == 0 ? USUAL_SIDE : request.getHeight();
    int bits = request.getBits() == 0 ? 8 : request.getBits();
    TestPattern.requireSize(width, height);
    RenderLimits.require((long) width * height);
    DrawPatternResponse.Builder reply =
        DrawPatternResponse.newBuilder().setWidth(width).setHeight(height).setBits(bits);
    PatternImage image;
    if (request.getName().equalsIgnoreCase(DailyCheck.NAME)) {
      DailyCheck check =
          request.hasSeed() ? new DailyCheck(request.getSeed()) : DailyCheck.random();
      image = check.draw(width, height, bits);
      reply.setName(DailyCheck.NAME + "-" + check.seed()).setSeed(check.seed());
    } else if (request.hasSeed()) {
      throw new BadInputException("A seed is for the daily check alone.");
    } else {
      TestPattern pattern = TestPattern.named(request.getName());
      image = pattern.draw(width, height, bits);
      reply.setName(pattern.name());
    }
    if (request.getFormat() != PatternFormat.PATTERN_FORMAT_DICOM) {
      return reply
          .setFile(
              Encodings.file(
                  reply.getName() + ".png",
                  Png.MEDIA_TYPE,
                  Png.encode(image.toPicture(), bits == 8 ? 8 : 16, false)))
          .build();
    }
    reply.setSeriesUid(
        request.getSeriesUid().isEmpty() ? DataSet.newUid() : Pacs.uid(request.getSeriesUid()));
    byte[] file =
        PatternFiles.dicom(
            image, reply.getName(), reply.getSeriesUid(), Math.max(1, request.getInstanceNumber()));
    return reply
        .setFile(Encodings.file(reply.getName() + ".dcm", "application/dicom", file))
        .build();
  }

  private static ScoreDailyCheckResponse score(ScoreDailyCheckRequest request) {
    DailyCheck.Score score = new DailyCheck(request.getSeed()).score(request.getAnswersList());
    ScoreDailyCheckResponse.Builder reply =
        ScoreDailyCheckResponse.newBuilder().setPassed(score.passed());
    for (DailyCheck.Finding finding : score.findings()) {
      reply
          .addPatchesBuilder()
          .setPatch(finding.patch())
          .setLevel(finding.level())
          .setAnswer(finding.answer())
          .setFound(finding.found());
    }
    return reply.build();
  }
}
