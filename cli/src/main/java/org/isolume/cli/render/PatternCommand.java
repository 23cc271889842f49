package org.isolume.cli.render;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.pattern.DailyCheck;
import org.isolume.core.pattern.TestPattern;
import org.isolume.gateway.rendering.PatternService;
import org.isolume.v1.DrawPatternRequest;
import org.isolume.v1.DrawPatternResponse;
import org.isolume.v1.DrawnPatterns;
import org.isolume.v1.ListPatternsRequest;
import org.isolume.v1.ListPatternsResponse;
import org.isolume.v1.PatternFormat;
import org.isolume.v1.PatternsGrpc;
import org.isolume.v1.ScoreDailyCheckRequest;
import org.isolume.v1.ScoreDailyCheckResponse;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume pattern}. */
@Command(
    name = "pattern",
    description = "Draw test patterns as PNG or DICOM, or score a daily visual check.")
public final class PatternCommand implements Callable<Integer> {
  private enum Format {
    PNG,
    DICOM
  }

  @Parameters(
      arity = "0..*",
      paramLabel = "NAME",
      description =
          "Patterns such as TG18-OIQ, sets such as TG18-LN, daily, or all. None lists them.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "PATH",
      description = "A .png or .dcm file for one pattern, or a folder. Default: this folder.")
  private Path out = Path.of(".");

  @Option(
      names = "--size",
      paramLabel = "WxH",
      converter = Size.Reader.class,
      description = "The screen's pixels. Default: 1024x1024.")
  private Size size = new Size(1024, 1024);

  @Option(names = "--bits", paramLabel = "N", description = "8 (default) or 12.")
  private int bits = 8;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "png or dicom. Default: as --out ends, or png.")
  private @Nullable Format format;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "For daily: what places the targets. Default: a new one.")
  private @Nullable Long seed;

  @Option(
      names = "--answers",
      split = ",",
      paramLabel = "PLACE",
      description = "Score the daily check of --seed: nine places from 1 to 9, or 0 for not seen.")
  private List<Integer> answers = new ArrayList<>();

  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    try (Connection connection = server.connect(channel -> new PatternService().bindService())) {
      PatternsGrpc.PatternsBlockingStub patterns =
          PatternsGrpc.newBlockingStub(connection.channel());
      if (!answers.isEmpty()) {
        return score(patterns);
      }
      if (names.isEmpty()) {
        list(patterns);
      } else {
        draw(patterns);
      }
      return ExitStatus.OK;
    }
  }

  private void list(PatternsGrpc.PatternsBlockingStub patterns) {
    ListPatternsResponse reply = patterns.listPatterns(ListPatternsRequest.getDefaultInstance());
    output.print(
        reply,
        () ->
            reply.getFamiliesList().stream()
                    .map(family -> Text.format("%-14s %s\n", family.getName(), family.getPurpose()))
                    .collect(Collectors.joining())
                + "\nDraw one with: isolume pattern TG18-OIQ --size 2048x1536 --out oiq.png");
  }

  private void draw(PatternsGrpc.PatternsBlockingStub patterns) {
    List<String> wanted = names.stream().flatMap(PatternCommand::members).distinct().toList();
    Optional<Format> byName = formatOfFile();
    if (byName.isPresent() && (wanted.size() > 1 || (format != null && format != byName.get()))) {
      throw new BadInputException(
          wanted.size() > 1
              ? "That is " + wanted.size() + " patterns, so --out must be a folder."
              : "--format does not agree with the name " + out + ".");
    }
    if (seed != null && !wanted.contains(DailyCheck.NAME)) {
      throw new BadInputException("--seed is for the daily check alone.");
    }
    DrawPatternRequest.Builder request =
        DrawPatternRequest.newBuilder()
            .setWidth(size.width())
            .setHeight(size.height())
            .setBits(bits);
    if (byName.orElse(Objects.requireNonNullElse(format, Format.PNG)) == Format.DICOM) {
      request.setFormat(PatternFormat.PATTERN_FORMAT_DICOM);
    }
    DrawnPatterns.Builder drawn = DrawnPatterns.newBuilder();
    StringBuilder text = new StringBuilder();
    for (String name : wanted) {
      request.setName(name).setInstanceNumber(drawn.getPatternsCount() + 1).clearSeed();
      if (seed != null && name.equals(DailyCheck.NAME)) {
        request.setSeed(seed);
      }
      DrawPatternResponse reply = patterns.drawPattern(request.build());
      request.setSeriesUid(reply.getSeriesUid());
      text.append(write(reply, byName.isPresent()));
      drawn.addPatternsBuilder().mergeFrom(reply).getFileBuilder().clearContent();
    }
    output.print(drawn, text::toString);
  }

  private String write(DrawPatternResponse reply, boolean named) {
    if (named) {
      UserFiles.write(out, reply.getFile().getContent().toByteArray());
    } else {
      UserFiles.writeAll(out, List.of(reply.getFile()));
    }
    String line =
        Text.format(
            "Wrote %s: %s, %d by %d, %d bits.\n",
            named ? out : out.resolve(reply.getFile().getName()).normalize(),
            reply.getName(),
            reply.getWidth(),
            reply.getHeight(),
            reply.getBits());
    return !reply.hasSeed()
        ? line
        : line
            + Text.format(
                """
                Show it pixel for pixel. Each of the nine patches has faint bars in one of its nine places:
                  1 2 3
                  4 5 6
                  7 8 9
                Give the places patch by patch in reading order, and 0 where you see no bars:
                  isolume pattern daily --seed %d --answers A,B,C,D,E,F,G,H,I
                """,
                reply.getSeed());
  }

  private int score(PatternsGrpc.PatternsBlockingStub patterns) {
    if (seed == null || !names.stream().allMatch(DailyCheck.NAME::equalsIgnoreCase)) {
      throw new BadInputException("--answers goes with daily and the --seed that drew it.");
    }
    ScoreDailyCheckResponse reply =
        patterns.scoreDailyCheck(
            ScoreDailyCheckRequest.newBuilder().setSeed(seed).addAllAnswers(answers).build());
    output.print(
        reply,
        () ->
            (reply.getPassed() ? "PASS: all nine targets were found.\n" : "FAIL\n")
                + reply.getPatchesList().stream()
                    .filter(patch -> !patch.getFound())
                    .map(
                        patch ->
                            Text.format(
                                "  Patch %d, gray %d: %s\n",
                                patch.getPatch(),
                                patch.getLevel(),
                                patch.getAnswer() == DailyCheck.NOT_SEEN
                                    ? "not seen"
                                    : "the bars are not at " + patch.getAnswer()))
                    .collect(Collectors.joining()));
    return reply.getPassed() ? ExitStatus.OK : ExitStatus.FAILED;
  }

  private static Stream<String> members(String name) {
    if (name.equalsIgnoreCase(DailyCheck.NAME)) {
      return Stream.of(DailyCheck.NAME);
    }
    return (name.equalsIgnoreCase("all") ? TestPattern.families().stream() : Stream.of(name))
        .flatMap(each -> TestPattern.all(each).stream())
        .map(TestPattern::name);
  }

  private Optional<Format> formatOfFile() {
    String name = UserFiles.nameOf(out).toLowerCase(Locale.ROOT);
    if (name.matches(".*\\.(jpe?g|tiff?|bmp|gif|pdf)")) {
      throw new BadInputException(
          "A pattern's file ends in .png or .dcm, and " + out + " does not.");
    }
    return name.endsWith(".png")
        ? Optional.of(Format.PNG)
        : name.endsWith(".dcm") ? Optional.of(Format.DICOM) : Optional.empty();
  }
}
