package org.isolume.services.fleet.history;

import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.core.pattern.DigitPattern;
import org.isolume.core.visual.Guide;
import org.isolume.rpc.Callers;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.evidence.VisualEvidence;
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
    Guide guide =
        Guide.ALL.stream()
            .filter(known -> known.id().equals(request.getTest()))
            .findFirst()
            .orElseThrow(() -> RequestFields.notFound("visual test", request.getTest()));
    VisualTestResult.Builder result =
        VisualTestResult.newBuilder()
            .setId(RequestFields.newId())
            .setDisplayId(Displays.get(sql, request.getDisplayId()).getId())
            .setTest(guide.id())
            .setObserver(
                request.getObserver().isBlank()
                    ? Callers.current().getName()
                    : RequestFields.line("The observer", request.getObserver()))
            .setComment(RequestFields.text("The comment", request.getComment()));
    guide.questions().forEach(question -> answer(question, request).ifPresent(result::addAnswers));
    long known =
        guide.questions().stream().map(Guide.Question::id).filter(request::containsAnswers).count()
            + result.getAnswersList().stream()
                .map(ScreenAnswer::getPattern)
                .filter(name -> DigitPattern.of(name).isPresent())
                .filter(request::containsDigits)
                .count();
    if (request.getAnswersCount() + request.getDigitsCount() > known) {
      throw new BadInputException(
          "There is an answer to a question that the test '" + guide.id() + "' does not ask.");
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
    keepFailuresNotRepeated(sql, result, when);
    when.range().ifPresent(result::setTimeRange);
    result.setPerformedAt(Times.stamp(when.time()));
    return HistoryChain.append(
            sql,
            when.about(result.getDisplayId(), HistoryRecord.Kind.VISUAL_TEST).setVisualTest(result))
        .getVisualTest();
  }

  static ListVisualTestsResponse guides() {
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
                      .setPattern(question.patternToShow())
                      .setDigits(question.digits().map(DigitPattern::length).orElse(0))
                      .setOptional(question.isOptional())
                      .setText(question.text()));
    }
    return guides.build();
  }

  /** Scores one question. Empty if it is optional and was left out. */
  private static Optional<ScreenAnswer> answer(
      Guide.Question question, RecordVisualTestRequest request) {
    ScreenAnswer.Builder answer = ScreenAnswer.newBuilder().setQuestion(question.text());
    Boolean yes = request.getAnswersMap().get(question.id());
    for (String shown : request.getDigitsMap().keySet()) {
      if (question.digits().isPresent() && question.digits().equals(DigitPattern.of(shown))) {
        String hidden = question.digits().orElseThrow().digitsIn(shown);
        String read = RequestFields.line("What was read", request.getDigitsOrThrow(shown));
        boolean right = read.replaceAll("[ ,-]", "").equals(hidden) && !Objects.equals(yes, false);
        return Optional.of(answer.setPattern(shown).setAnswer(read).setPassed(right).build());
      }
    }
    if (yes == null && !question.isOptional()) {
      throw new BadInputException(
          "The question '" + question.id() + "' has no answer: " + question.text());
    }
    return Optional.ofNullable(yes)
        .map(
            passed ->
                answer
                    .setPattern(question.pattern())
                    .setAnswer(passed ? "yes" : "no")
                    .setPassed(passed)
                    .build());
  }

  /** Fails a guided test that leaves out an optional question which the one before it failed. */
  private static void keepFailuresNotRepeated(
      Sql sql, VisualTestResult.Builder result, Occurrence when) {
    Set<String> leftOut =
        Guide.ALL.stream()
            .filter(guide -> guide.id().equals(result.getTest()))
            .flatMap(guide -> guide.questions().stream())
            .filter(Guide.Question::isOptional)
            .map(Guide.Question::text)
            .collect(Collectors.toCollection(HashSet::new));
    result.getAnswersList().forEach(answer -> leftOut.remove(answer.getQuestion()));
    if (leftOut.isEmpty()) {
      return;
    }
    for (HistoryRecord earlier :
        Facts.now(sql, result.getDisplayId()).visual().failures().stream()
            .map(VisualEvidence.FailedByEye::record)
            .toList()) {
      for (ScreenAnswer answer : earlier.getVisualTest().getAnswersList()) {
        if (!answer.getPassed()
            && HistoryChain.time(earlier) <= when.time()
            && leftOut.remove(answer.getQuestion())) {
          result
              .setPassed(false)
              .addAnswers(answer.toBuilder().setAnswer("not repeated since it failed"));
        }
      }
    }
  }
}
