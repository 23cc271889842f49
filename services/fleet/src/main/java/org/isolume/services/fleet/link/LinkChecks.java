package org.isolume.services.fleet.link;

import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.rpc.Callers;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.history.VisualTests;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.AnswerLinkCheckRequest;
import org.isolume.v1.AnswerLinkCheckResponse;
import org.isolume.v1.Caller;
import org.isolume.v1.CheckLink;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.OpenCheckLinkResponse;
import org.isolume.v1.ScreenAnswer;
import org.isolume.v1.StartLinkCheckRequest;
import org.isolume.v1.StartLinkCheckResponse;
import org.isolume.v1.VisualTestResult;

/**
 * What the holder of a link does. Each step locks the link's row, so on any number of replicas a
 * round is scored once and a link at most {@link FaintTargets#ATTEMPTS} times. A round that is not
 * answered tells the reader nothing about a guess, so it costs no attempt.
 */
final class LinkChecks {
  private static final int MAX_ROUNDS = 20;
  private static final int MINUTES_TO_ANSWER = 5;

  /** In CSS pixels: more than a phone has on its short side. */
  private static final int LEAST_SIDE = 480;

  /** In CSS pixels, so that a disc is about 2 cm across whatever the scaling. */
  private static final int LARGEST_CELL = 160;

  /** Leaves room for the page's words above and below the field. */
  private static final double FIELD_SHARE = 0.8;

  private static final SecureRandom RANDOM = new SecureRandom();

  private record Round(int number, long startedAt, String screen, String targets) {}

  private LinkChecks() {}

  static OpenCheckLinkResponse open(Sql sql, String secret) {
    CheckLink link = CheckLinkRepository.lockOpen(sql, secret);
    FleetDisplay display = Displays.get(sql, link.getDisplayId());
    String model = (display.getManufacturer() + " " + display.getModel()).strip();
    return OpenCheckLinkResponse.newBuilder()
        .setDisplay(display.getName() + (model.isEmpty() ? "" : " (" + model + ")"))
        .setAttemptsLeft(FaintTargets.ATTEMPTS - link.getAttempts())
        .build();
  }

  static StartLinkCheckResponse start(Sql sql, StartLinkCheckRequest request) {
    CheckLink link = CheckLinkRepository.lockOpen(sql, request.getSecret());
    RequestFields.range("The screen's scale", request.getScale(), 0.5, 4);
    RequestFields.range("The screen's width", request.getWidth(), 1, 20_000);
    RequestFields.range("The screen's height", request.getHeight(), 1, 20_000);
    int side = Math.min(request.getWidth(), request.getHeight());
    if (side / request.getScale() < LEAST_SIDE) {
      throw new BadInputException(
          "This screen or window is too small. Open the link on the display that you read on, at the browser's normal zoom.");
    }
    int round = round(sql, link).number() + 1;
    if (round > MAX_ROUNDS) {
      throw RequestFields.cannot("This link has been started too often. Ask for a new one.");
    }
    FaintTargets targets = FaintTargets.placed(link.getColors(), RANDOM);
    sql.update(
        "update check_link set rounds = ?, started_at = ?, screen = ?, secret_targets = ? where id = ?",
        round,
        sql.now(),
        Text.format(
            "%d × %d pixels at %.0f%% scaling",
            request.getWidth(), request.getHeight(), 100 * request.getScale()),
        Joiner.on(',').join(targets.cells()),
        link.getId());
    int cellSize =
        (int)
            Math.min(FIELD_SHARE * side / FaintTargets.COLUMNS, LARGEST_CELL * request.getScale());
    return StartLinkCheckResponse.newBuilder()
        .setRound(round)
        .setColumns(FaintTargets.COLUMNS)
        .addAllFields(targets.draw(cellSize, RANDOM))
        .build();
  }

  static AnswerLinkCheckResponse answer(Sql sql, AnswerLinkCheckRequest request) {
    CheckLink link = CheckLinkRepository.lockOpen(sql, request.getSecret());
    Round round = round(sql, link);
    long millis = sql.now() - round.startedAt();
    List<Band> bands = Band.of(link.getColors());
    List<Integer> cells =
        Splitter.on(',')
            .omitEmptyStrings()
            .splitToStream(round.targets())
            .map(Integer::valueOf)
            .toList();
    if (cells.size() != bands.size() * Band.DISCS || round.number() != request.getRound()) {
      throw RequestFields.cannot(
          "These targets were already answered, or replaced in another window. Start again.");
    }
    if (millis > Duration.ofMinutes(MINUTES_TO_ANSWER).toMillis()) {
      throw RequestFields.cannot(
          "The check took more than "
              + MINUTES_TO_ANSWER
              + " minutes, and does not count. Start again.");
    }
    List<ScreenAnswer> answers = new FaintTargets(bands, cells).score(request.getCellsList());
    List<String> missed =
        answers.stream().filter(each -> !each.getPassed()).map(ScreenAnswer::getPattern).toList();
    int attempts = link.getAttempts() + 1;
    CheckLink.Status status =
        missed.isEmpty()
            ? CheckLink.Status.PASSED
            : attempts < FaintTargets.ATTEMPTS ? CheckLink.Status.OPEN : CheckLink.Status.FAILED;
    CheckLinkRepository.save(sql, link.toBuilder().setAttempts(attempts).setStatus(status).build());
    VisualTestResult.Builder result =
        VisualTestResult.newBuilder()
            .setId(RequestFields.newId())
            .setDisplayId(link.getDisplayId())
            .setTest(Facts.LINK_CHECK)
            .setObserver(link.getReader())
            .setPassed(missed.isEmpty())
            .addAllAnswers(answers)
            .setComment(
                Text.format(
                    "Attempt %d of %d on a link from %s, in %d s. The browser reported %s. Nothing was measured.",
                    attempts,
                    FaintTargets.ATTEMPTS,
                    link.getCreatedBy(),
                    millis / 1000,
                    round.screen()));
    // The record is the link's, whoever is signed in to that browser.
    Callers.as(Caller.newBuilder().setName("link:" + link.getReader()).build())
        .run(() -> VisualTests.add(sql, result, Occurrence.at(sql.now())));
    return AnswerLinkCheckResponse.newBuilder()
        .setPassed(missed.isEmpty())
        .addAllMissed(missed)
        .setAttemptsLeft(status == CheckLink.Status.OPEN ? FaintTargets.ATTEMPTS - attempts : 0)
        .build();
  }

  private static Round round(Sql sql, CheckLink link) {
    return sql.first(
            row -> new Round(row.getInt(1), row.getLong(2), row.getString(3), row.getString(4)),
            "select rounds, started_at, screen, secret_targets from check_link where id = ?",
            link.getId())
        .orElseThrow();
  }
}
