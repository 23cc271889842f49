package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.fleet.TestFleet.assertRefused;
import static org.isolume.services.fleet.TestFleet.codes;
import static org.isolume.services.fleet.TestFleet.gamma;
import static org.isolume.services.fleet.TestFleet.gsdf;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipInputStream;
import javax.imageio.ImageIO;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.history.VisualTests;
import org.isolume.v1.AnswerLinkCheckRequest;
import org.isolume.v1.AnswerLinkCheckResponse;
import org.isolume.v1.ArchiveGrpc;
import org.isolume.v1.ArchivePiece;
import org.isolume.v1.CheckLink;
import org.isolume.v1.CheckLinksGrpc;
import org.isolume.v1.CreateCheckLinkRequest;
import org.isolume.v1.DisplayState;
import org.isolume.v1.ExportFleetRequest;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.ListCheckLinksRequest;
import org.isolume.v1.ListHistoryRequest;
import org.isolume.v1.RevokeCheckLinkRequest;
import org.isolume.v1.ScreenAnswer;
import org.isolume.v1.StartLinkCheckRequest;
import org.isolume.v1.StartLinkCheckResponse;
import org.isolume.v1.StateReason.Code;
import org.isolume.v1.VisualTestAnswers;
import org.isolume.v1.VisualTestResult;
import org.junit.jupiter.api.Test;

/** The check by link, by a reader who finds the targets in the images. */
class CheckLinkTest extends OnBothDatabases {
  private static final List<Integer> NONE_SEEN = Collections.nCopies(28, -1);

  @Test
  void aPassIsAVisualTestAndNeverStandsInForAMeasuredOne() {
    String untested = fleet.display("Untested").getId();
    String failed = fleet.display("Failed").getId();
    fleet.run(failed, 1, gamma());
    String overdue = fleet.display("Overdue").getId();
    fleet.run(overdue, 60, gsdf(400));
    for (String id : List.of(untested, failed, overdue)) {
      DisplayState before = fleet.state(id);
      assertThat(pass(secret(id)).getPassed()).isTrue();
      DisplayState after = fleet.state(id);
      assertThat(after.getMayRead()).isFalse();
      assertThat(after.getReasonsList()).isEqualTo(before.getReasonsList());
      assertThat(after.getLastVisualTest())
          .extracting(
              VisualTestResult::getTest,
              VisualTestResult::getObserver,
              VisualTestResult::getPassed,
              VisualTestResult::getSeed)
          .containsExactly("link", "Dr Reader", true, 0L);
    }
  }

  @Test
  void aPassClearsAFailureByLinkAndNoOther() {
    String id = fleet.display("Home").getId();
    fleet.run(id, 1, gsdf(400));
    String secret = secret(id);
    StartLinkCheckResponse round = start(secret);
    List<Integer> blindInTheDark = new ArrayList<>(seen(round));
    Collections.fill(blindInTheDark.subList(0, 2), -1);
    assertThat(answer(secret, round, blindInTheDark).getMissedList())
        .containsExactly("the darkest grays");
    assertThat(codes(fleet.state(id))).contains(Code.VISUAL_TEST_FAILED);
    assertThat(fleet.state(id).getMayRead()).isFalse();
    pass(secret);
    assertThat(fleet.state(id).getMayRead()).isTrue();
    assertRefused(Status.Code.FAILED_PRECONDITION, "has been passed", () -> start(secret));

    for (String test : List.of("daily", "acceptance")) {
      String other = fleet.display(test).getId();
      fleet.run(other, 1, gsdf(400));
      VisualTestAnswers failure =
          VisualTestAnswers.newBuilder()
              .setTest(test)
              .addAnswers(ScreenAnswer.getDefaultInstance())
              .build();
      fleet
          .central
          .database()
          .change(sql -> VisualTests.add(sql, other, "", Occurrence.at(sql.now()), failure));
      pass(secret(other));
      assertThat(codes(fleet.state(other))).as(test).contains(Code.VISUAL_TEST_FAILED);
    }
  }

  @Test
  void aRoundIsScoredOnceAndALinkThreeTimes() {
    String id = fleet.display("Guessed").getId();
    String secret = secret(id);
    StartLinkCheckResponse replaced = start(secret);
    for (int left = 2; left >= 0; left--) {
      StartLinkCheckResponse round = start(secret);
      assertThat(seen(round)).isNotEqualTo(seen(replaced));
      assertRefused(
          Status.Code.FAILED_PRECONDITION,
          "replaced",
          () -> answer(secret, replaced, seen(replaced)));
      assertRefused(
          Status.Code.INVALID_ARGUMENT, "28 answers", () -> answer(secret, round, List.of(0)));
      List<Optional<Integer>> scored =
          IntStream.range(0, 4)
              .mapToObj(
                  i ->
                      CompletableFuture.supplyAsync(
                          () -> answer(secret, round, NONE_SEEN), task -> new Thread(task).start()))
              .toList()
              .stream()
              .map(
                  call ->
                      call.handle(
                              (reply, refusal) ->
                                  Optional.ofNullable(reply)
                                      .map(AnswerLinkCheckResponse::getAttemptsLeft))
                          .join())
              .toList();
      assertThat(scored.stream().flatMap(Optional::stream)).containsExactly(left);
    }
    assertRefused(Status.Code.FAILED_PRECONDITION, "no attempts left", () -> start(secret));
    assertThat(
            fleet
                .client
                .history()
                .listHistory(
                    ListHistoryRequest.newBuilder()
                        .setDisplayId(id)
                        .addKinds(HistoryRecord.Kind.VISUAL_TEST)
                        .build())
                .getRecordsList())
        .extracting(HistoryRecord::getRecordedBy)
        .containsExactly("link:Dr Reader", "link:Dr Reader", "link:Dr Reader");
  }

  @Test
  void aLinkEndsWhenItExpiresOrIsRevoked() {
    String id = fleet.display("Late").getId();
    String revoked = secret(id);
    StartLinkCheckResponse cutOff = start(revoked);
    RevokeCheckLinkRequest.Builder revoke =
        RevokeCheckLinkRequest.newBuilder().setLink(list(id).get(0).getId());
    assertRefused(
        Status.Code.NOT_FOUND,
        "link",
        () -> links().revokeCheckLink(revoke.setDisplayId(fleet.display("Other").getId()).build()));
    links().revokeCheckLink(revoke.setDisplayId(id).build());
    assertRefused(
        Status.Code.FAILED_PRECONDITION, "withdrawn", () -> answer(revoked, cutOff, seen(cutOff)));

    String secret = secret(id);
    StartLinkCheckResponse slow = start(secret);
    fleet.clock.advance(Duration.ofMinutes(6));
    assertRefused(
        Status.Code.FAILED_PRECONDITION, "5 minutes", () -> answer(secret, slow, seen(slow)));
    assertRefused(
        Status.Code.INVALID_ARGUMENT,
        "too small",
        () ->
            links()
                .startLinkCheck(
                    StartLinkCheckRequest.newBuilder()
                        .setSecret(secret)
                        .setWidth(1179)
                        .setHeight(2556)
                        .setScale(3)
                        .build()));
    fleet.clock.advance(Duration.ofDays(3));
    assertRefused(Status.Code.FAILED_PRECONDITION, "expired", () -> start(secret));
    assertRefused(Status.Code.NOT_FOUND, "not known", () -> start(secret.substring(1)));
    assertThat(list(id))
        .extracting(CheckLink::getStatus)
        .containsExactlyInAnyOrder(CheckLink.Status.EXPIRED, CheckLink.Status.REVOKED);
    assertThat(fleet.state(id).hasLastVisualTest()).isFalse();
  }

  @Test
  void neitherTheSecretNorTheTargetsAreExported() throws IOException {
    String id = fleet.save(FleetDisplay.newBuilder().setName("Slides").setUse("pathology")).getId();
    String secret = secret(id);
    String targets =
        seen(start(secret)).stream().map(String::valueOf).collect(Collectors.joining(","));
    assertThat(
            fleet
                .central
                .database()
                .<List<String>>read(sql -> sql.texts("select secret_targets from check_link")))
        .contains(targets);
    assertThat(list(id).get(0).getColors()).isEqualTo(CheckLink.Colors.STAINS);
    ByteString.Output zip = ByteString.newOutput();
    for (Iterator<ArchivePiece> pieces =
            ArchiveGrpc.newBlockingStub(fleet.client.channel())
                .exportFleet(ExportFleetRequest.getDefaultInstance());
        pieces.hasNext(); ) {
      pieces.next().getContent().writeTo(zip);
    }
    StringBuilder text = new StringBuilder();
    try (ZipInputStream in = new ZipInputStream(zip.toByteString().newInput())) {
      while (in.getNextEntry() != null) {
        text.append(new String(in.readAllBytes(), StandardCharsets.UTF_8));
      }
    }
    assertThat(text).contains("STAINS").doesNotContain(secret, targets);
  }

  private CheckLinksGrpc.CheckLinksBlockingStub links() {
    return CheckLinksGrpc.newBlockingStub(fleet.client.channel());
  }

  private List<CheckLink> list(String id) {
    return links()
        .listCheckLinks(ListCheckLinksRequest.newBuilder().setDisplayId(id).build())
        .getLinksList();
  }

  private String secret(String id) {
    String path =
        links()
            .createCheckLink(
                CreateCheckLinkRequest.newBuilder().setDisplayId(id).setReader("Dr Reader").build())
            .getPath();
    return path.substring(path.indexOf('#') + 1);
  }

  private StartLinkCheckResponse start(String secret) {
    return links()
        .startLinkCheck(
            StartLinkCheckRequest.newBuilder()
                .setSecret(secret)
                .setWidth(640)
                .setHeight(480)
                .setScale(1)
                .build());
  }

  private AnswerLinkCheckResponse pass(String secret) {
    fleet.clock.advance(Duration.ofSeconds(30));
    StartLinkCheckResponse round = start(secret);
    return answer(secret, round, seen(round));
  }

  private AnswerLinkCheckResponse answer(
      String secret, StartLinkCheckResponse round, List<Integer> cells) {
    return links()
        .answerLinkCheck(
            AnswerLinkCheckRequest.newBuilder()
                .setSecret(secret)
                .setRound(round.getRound())
                .addAllCells(cells)
                .build());
  }

  private static List<Integer> seen(StartLinkCheckResponse round) {
    List<Integer> cells = new ArrayList<>();
    int columns = round.getColumns();
    for (ByteString png : round.getFieldsList()) {
      BufferedImage image;
      try {
        image = ImageIO.read(png.newInput());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      int size = image.getWidth() / columns;
      IntStream.range(0, columns * columns)
          .filter(
              cell ->
                  image.getRGB(cell % columns * size + size / 2, cell / columns * size + size / 2)
                      != image.getRGB(0, 0))
          .forEach(cells::add);
    }
    return cells;
  }
}
