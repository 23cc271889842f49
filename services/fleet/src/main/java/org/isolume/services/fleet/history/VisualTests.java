package org.isolume.services.fleet.history;

import org.isolume.core.BadInputException;
import org.isolume.core.visual.Guide;
import org.isolume.rpc.Callers;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.ListVisualTestsResponse;
import org.isolume.v1.RecordVisualTestRequest;
import org.isolume.v1.ScreenAnswer;
import org.isolume.v1.VisualTestAnswers;
import org.isolume.v1.VisualTestGuide;
import org.isolume.v1.VisualTestResult;

/** The guided visual tests, and the answers that were given to them. */
public final class VisualTests {

  static final ListVisualTestsResponse GUIDES = guides();

  private static final int MAX_ANSWERS = 200;

  private VisualTests() {}

  /** Adds a visual test that was answered and scored at a workstation. */
  public static void add(
      Sql sql, String displayId, String id, Occurrence when, VisualTestAnswers given) {
    RequestFields.range("The number of answers", given.getAnswersCount(), 1, MAX_ANSWERS);
    add(
        sql,
        VisualTestResult.newBuilder()
            .setId(RequestFields.idOrNew(id))
            .setDisplayId(displayId)
            .setTest(
                given.getTest().isEmpty() ? Facts.DAILY_CHECK : RequestFields.id(given.getTest()))
            .setObserver(RequestFields.tidy(given.getObserver()))
            .setPassed(given.getPassed())
            .addAllAnswers(given.getAnswersList())
            .setSeed(given.getSeed()),
        when);
  }

  static VisualTestResult add(Sql sql, RecordVisualTestRequest request) {
    VisualTestGuide guide =
        GUIDES.getTestsList().stream()
            .filter(known -> known.getId().equals(request.getTest()))
            .findFirst()
            .orElseThrow(() -> RequestFields.notFound("visual test", request.getTest()));
    VisualTestResult.Builder result =
        VisualTestResult.newBuilder()
            .setId(RequestFields.newId())
            .setDisplayId(Displays.get(sql, request.getDisplayId()).getId())
            .setTest(guide.getId())
            .setObserver(
                request.getObserver().isBlank()
                    ? Callers.current().getName()
                    : RequestFields.line("The observer", request.getObserver()))
            .setComment(RequestFields.text("The comment", request.getComment()));
    for (VisualTestGuide.Question question : guide.getQuestionsList()) {
      Boolean yes = request.getAnswersMap().get(question.getId());
      if (yes == null) {
        throw new BadInputException(
            "The question '" + question.getId() + "' has no answer: " + question.getText());
      }
      result
          .addAnswersBuilder()
          .setPattern(question.getPattern())
          .setQuestion(question.getText())
          .setAnswer(yes ? "yes" : "no")
          .setPassed(yes);
    }
    if (request.getAnswersCount() > guide.getQuestionsCount()) {
      throw new BadInputException(
          "There is an answer to a question that the test '" + guide.getId() + "' does not ask.");
    }
    return add(
        sql,
        result.setPassed(result.getAnswersList().stream().allMatch(ScreenAnswer::getPassed)),
        Occurrence.stated(
            "The time of the test",
            request.hasPerformedAt(),
            request.getPerformedAt(),
            request.getPerformedOn(),
            Displays.zone(sql, request.getDisplayId()),
            sql.now()));
  }

  /** Adds a test that has been scored. */
  public static VisualTestResult add(Sql sql, VisualTestResult.Builder result, Occurrence when) {
    when.range().ifPresent(result::setTimeRange);
    result.setPerformedAt(Times.stamp(when.time()));
    return HistoryChain.append(
            sql,
            when.about(result.getDisplayId(), HistoryRecord.Kind.VISUAL_TEST).setVisualTest(result))
        .getVisualTest();
  }

  private static ListVisualTestsResponse guides() {
    ListVisualTestsResponse.Builder guides = ListVisualTestsResponse.newBuilder();
    for (Guide guide : Guide.ALL) {
      VisualTestGuide.Builder message =
          guides
              .addTestsBuilder()
              .setId(guide.id())
              .setTitle(guide.title())
              .setInstructions(guide.instructions());
      guide
          .questions()
          .forEach(
              question ->
                  message
                      .addQuestionsBuilder()
                      .setId(question.id())
                      .setPattern(question.pattern())
                      .setText(question.text()));
    }
    return guides.build();
  }
}
