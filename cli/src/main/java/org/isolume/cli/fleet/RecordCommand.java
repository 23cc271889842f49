package org.isolume.cli.fleet;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.isolume.core.report.Block;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.ListVisualTestsRequest;
import org.isolume.v1.RecordRoomLightRequest;
import org.isolume.v1.RecordVisualTestRequest;
import org.isolume.v1.VisualTestResult;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume fleet record}. */
@Command(name = "record", description = "Record room light or a visual test that was done by hand.")
final class RecordCommand {
  @Command(
      name = "light",
      description = "Record the light at a display's desk, or in its whole room.")
  int light(
      @Parameters(paramLabel = "DISPLAY", description = FleetCommand.DISPLAY) String name,
      @Parameters(paramLabel = "LUX", description = "The illuminance on the screen.") double lux,
      @Option(
              names = "--room",
              description = "It holds for the whole room, and not only for this desk.")
          boolean wholeRoom,
      @Option(names = "--at", paramLabel = "TIME", description = Moments.FORMS + " (default now).")
          @Nullable String at,
      @Mixin FleetCall call) {
    RecordRoomLightRequest.Builder request =
        RecordRoomLightRequest.newBuilder().setIlluminanceLux(lux).setWholeRoom(wholeRoom);
    Moments.set(at, request::setMeasuredOn, request::setMeasuredAt);
    return call.run(
        client ->
            client.history().recordRoomLight(request.setDisplayId(client.displayId(name)).build()),
        HistoryRecord::getSummary);
  }

  @Command(name = "questions", description = "List the guided visual tests and their questions.")
  int questions(@Mixin FleetCall call) {
    return call.run(
        client -> client.history().listVisualTests(ListVisualTestsRequest.getDefaultInstance()),
        reply ->
            reply.getTestsList().stream()
                .map(
                    test ->
                        test.getId()
                            + ": "
                            + test.getTitle()
                            + ". "
                            + test.getInstructions()
                            + "\n"
                            + Wording.table(
                                test.getQuestionsList(),
                                question ->
                                    Block.Row.of(
                                        question.getId(),
                                        question.getPattern(),
                                        question.getText()),
                                "Question",
                                "Pattern",
                                "Yes passes"))
                .collect(Collectors.joining("\n\n")));
  }

  @Command(
      name = "visual",
      description =
          "Record the answers to a guided visual test. The exit status is 1 if it failed.")
  int visual(
      @Parameters(paramLabel = "DISPLAY", description = FleetCommand.DISPLAY) String name,
      @Option(
              names = "--test",
              paramLabel = "ID",
              defaultValue = "guided",
              description = "See 'isolume fleet record questions' (default guided).")
          String test,
      @Option(
              names = "--yes",
              paramLabel = "QUESTION",
              split = ",",
              description = "The questions that were answered with yes.")
          @Nullable List<String> yes,
      @Option(
              names = "--no",
              paramLabel = "QUESTION",
              split = ",",
              description = "Those that were answered with no.")
          @Nullable List<String> no,
      @Option(
              names = "--digits",
              paramLabel = "PATTERN=DIGITS",
              description =
                  "The digits that were read in a pattern that hides some. They are scored.")
          @Nullable Map<String, String> digits,
      @Option(
              names = "--observer",
              paramLabel = "NAME",
              defaultValue = "",
              description = "Who looked (default: you).")
          String observer,
      @Option(
              names = "--comment",
              paramLabel = "TEXT",
              defaultValue = "",
              description = "What was seen.")
          String comment,
      @Option(names = "--at", paramLabel = "TIME", description = Moments.FORMS + " (default now).")
          @Nullable String at,
      @Mixin FleetCall call) {
    RecordVisualTestRequest.Builder request =
        RecordVisualTestRequest.newBuilder()
            .setTest(test)
            .putAllDigits(Objects.requireNonNullElse(digits, Map.of()))
            .setObserver(observer)
            .setComment(comment);
    Objects.requireNonNullElse(yes, List.<String>of())
        .forEach(question -> request.putAnswers(question, true));
    Objects.requireNonNullElse(no, List.<String>of())
        .forEach(question -> request.putAnswers(question, false));
    Moments.set(at, request::setPerformedOn, request::setPerformedAt);
    return call.run(
        client ->
            client.history().recordVisualTest(request.setDisplayId(client.displayId(name)).build()),
        result -> "Recorded: " + (result.getPassed() ? "passed." : "failed."),
        VisualTestResult::getPassed);
  }
}
