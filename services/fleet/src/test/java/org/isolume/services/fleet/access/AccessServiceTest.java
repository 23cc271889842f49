package org.isolume.services.fleet.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.StatusRuntimeException;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.isolume.core.internal.PublicAddress;
import org.isolume.rpc.Callers;
import org.isolume.services.fleet.TestDatabase;
import org.isolume.services.fleet.chain.Verification;
import org.isolume.services.fleet.store.Database;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.ApiToken;
import org.isolume.v1.AuditEvent;
import org.isolume.v1.AuthenticateRequest;
import org.isolume.v1.BeginSessionCheckRequest;
import org.isolume.v1.BeginSessionCheckResponse;
import org.isolume.v1.Caller;
import org.isolume.v1.ChangePasswordRequest;
import org.isolume.v1.CreateAccountRequest;
import org.isolume.v1.CreateEnrolmentRequest;
import org.isolume.v1.CreateTokenRequest;
import org.isolume.v1.EnrolRequest;
import org.isolume.v1.EnrolResponse;
import org.isolume.v1.EnrolmentGrpc;
import org.isolume.v1.FinishSessionCheckRequest;
import org.isolume.v1.ListAuditEventsRequest;
import org.isolume.v1.ListTokensRequest;
import org.isolume.v1.ProviderTokens;
import org.isolume.v1.RevokeTokenRequest;
import org.isolume.v1.Role;
import org.isolume.v1.SignInRequest;
import org.isolume.v1.SignOutRequest;
import org.isolume.v1.Site;
import org.isolume.v1.SiteList;
import org.isolume.v1.UpdateAccountRequest;
import org.isolume.v1.VerifyHistoryRequest;
import org.isolume.v1.VerifyHistoryResponse;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AccessServiceTest {
  private static final String PASSWORD = "correct horse battery";

  @TempDir Path folder;
  private volatile Instant now = Instant.parse("2026-03-01T08:00:00Z");
  private Database database;
  private AccessService service;
  private Server server;
  private ManagedChannel channel;
  private AccessGrpc.AccessBlockingStub access;

  @AfterEach
  void stop() {
    if (channel != null) {
      channel.shutdownNow();
      server.shutdownNow();
      database.close();
    }
  }

  @ParameterizedTest
  @EnumSource(TestDatabase.class)
  void aSessionLastsUntilItsTimeIsUpOrItsAccountChanges(TestDatabase kind) throws Exception {
    open(kind);
    account("Ann", Role.ROLE_PHYSICIST);
    assertThatThrownBy(() -> account("ann", Role.ROLE_VIEWER))
        .hasMessageContaining("ALREADY_EXISTS");
    String first = signIn(" ANN", PASSWORD);
    assertThat(session(first).getRole()).isEqualTo(Role.ROLE_PHYSICIST);
    assertThatThrownBy(() -> token(first)).hasMessageContaining("NOT_FOUND");
    now = now.plus(Duration.ofHours(12));
    assertThatThrownBy(() -> session(first)).hasMessageContaining("NOT_FOUND");

    String second = signIn("ann", PASSWORD);
    Caller ann = session(second);
    var change = ChangePasswordRequest.newBuilder().setNewPassword("another long password");
    assertThatThrownBy(() -> Callers.as(ann).run(() -> access.changePassword(change.build())))
        .hasMessageContaining("current password is wrong");
    Callers.as(ann).run(() -> access.changePassword(change.setCurrentPassword(PASSWORD).build()));
    assertThatThrownBy(() -> session(second)).hasMessageContaining("NOT_FOUND");

    String third = signIn("ann", "another long password");
    assertThat(everythingStored()).contains("ann").doesNotContain(third, "another long password");
    access.signOut(SignOutRequest.newBuilder().setSession(third).build());
    assertThatThrownBy(() -> session(third)).hasMessageContaining("NOT_FOUND");

    access.updateAccount(
        UpdateAccountRequest.newBuilder().setName("ann").setDisabled(true).build());
    assertThatThrownBy(() -> signIn("ann", "another long password"))
        .hasMessageContaining("UNAUTHENTICATED");
    assertThat(audit("ann"))
        .startsWith(
            "Access/SignIn UNAUTHENTICATED",
            "Access/SignOut OK",
            "Access/SignIn OK",
            "Access/ChangePassword OK");
  }

  @ParameterizedTest
  @EnumSource(TestDatabase.class)
  void tenGuessesLockANameWhetherOrNotItExists(TestDatabase kind) throws Exception {
    open(kind);
    account("ann", Role.ROLE_VIEWER);
    for (String name : List.of("ann", "typed my password here")) {
      assertThat(together(14, attempt -> signIn(name, "guess " + attempt)))
          .containsOnly("UNAUTHENTICATED", "RESOURCE_EXHAUSTED")
          .filteredOn("UNAUTHENTICATED"::equals)
          .hasSize(10);
    }
    assertThatThrownBy(() -> signIn("ann", PASSWORD)).hasMessageContaining("Wait 15 minutes");
    assertThat(everythingStored()).doesNotContain("typed my password");
    now = now.plus(Duration.ofMinutes(15));
    assertThat(signIn("ann", PASSWORD)).isNotEmpty();
  }

  @ParameterizedTest
  @EnumSource(TestDatabase.class)
  void aStrangersGuessesLockOutNeitherAnotherAddressNorAKnownBrowser(TestDatabase kind)
      throws Exception {
    open(kind);
    account("ann", Role.ROLE_VIEWER);
    account("eve", Role.ROLE_VIEWER);
    var ann = SignInRequest.newBuilder().setName("ann").setPassword(PASSWORD).build();
    String annsBrowser = access.signIn(ann).getBrowser();
    String evesBrowser = access.signIn(ann.toBuilder().setName("eve").build()).getBrowser();
    for (int i = 0; i < 12; i++) {
      String address = "2001:db8:0:1:0:0:0:" + i;
      assertThatThrownBy(() -> signInFrom(address, ann.toBuilder().setPassword("a wrong guess")))
          .hasMessageContaining(i < 10 ? "UNAUTHENTICATED" : "RESOURCE_EXHAUSTED");
    }
    String shared = "2001:db8:0:1:0:0:0:ff";
    assertThat(signInFrom("2001:db8:0:2:0:0:0:1", ann.toBuilder())).isNotEmpty();
    assertThat(
            signInFrom(shared, ann.toBuilder().setBrowser(annsBrowser).setKnownBrowserOnly(true)))
        .isNotEmpty();
    assertThatThrownBy(() -> signInFrom(shared, ann.toBuilder().setBrowser(evesBrowser)))
        .hasMessageContaining("Wait 15 minutes");
    assertThatThrownBy(() -> signInFrom("192.0.2.1", ann.toBuilder().setKnownBrowserOnly(true)))
        .hasMessageContaining("from this address");
    access.updateAccount(
        UpdateAccountRequest.newBuilder().setName("ann").setDisabled(false).build());
    assertThat(signInFrom(shared, ann.toBuilder())).isNotEmpty();
  }

  @ParameterizedTest
  @EnumSource(TestDatabase.class)
  void theAuditTrailShowsAChangedRemovedOrRewrittenEvent(TestDatabase kind) throws Exception {
    open(kind);
    // As a version without the chain stored them, and more than one batch.
    database.change(
        sql ->
            sql.batch(
                "insert into audit_event (occurred_at, actor, action, subject, outcome, address, request_id) values (?, 'old', 'Access/SignIn', '', 'OK', '', '')",
                IntStream.range(0, 1_001).mapToObj(List::of).toList()));
    assertThat(
            together(
                8,
                i -> access.recordAuditEvent(AuditEvent.newBuilder().setActor("new " + i).build())))
        .containsOnly("OK");
    VerifyHistoryResponse sound = verify("");
    assertThat(sound.getProblemsList()).isEmpty();
    assertThat(sound.getAuditEvents()).isEqualTo(1_009);

    database.change(sql -> sql.update("update audit_event set actor = 'bob' where seq = 7"));
    assertThat(verify("").getProblemsList()).singleElement().asString().contains("was changed");
    database.change(sql -> sql.update("delete from audit_event where seq in (7, 1009)"));
    assertThat(String.join(" ", verify("").getProblemsList()))
        .contains("the event before it is missing", "does not end where it should");

    database.change(
        sql -> {
          sql.update("update audit_event set seq = null, hash = null");
          sql.update("delete from chain where id = '#audit'");
        });
    assertThat(verify("").getProblemsList()).singleElement().asString().contains("that was sealed");
    database.change(
        sql -> {
          sql.update("delete from history");
          sql.update("delete from chain where id <> '#audit'");
        });
    assertThat(verify(sound.getAnchor()).getProblemsList())
        .singleElement()
        .asString()
        .contains("The anchor is not in this history");
  }

  @ParameterizedTest
  @EnumSource(TestDatabase.class)
  void accountsTokensAndProviderSessionsKeepTheirSites(TestDatabase kind) throws Exception {
    open(kind);
    database.change(
        sql -> sql.put("site", "n", "body", Site.newBuilder().setId("n").setName("North").build()));
    account("root", Role.ROLE_ADMINISTRATOR);
    account("ann", Role.ROLE_ADMINISTRATOR);
    var limit = UpdateAccountRequest.newBuilder().setSites(SiteList.newBuilder().addSites("north"));
    access.updateAccount(limit.setName("ann").build());
    assertThatThrownBy(() -> access.updateAccount(limit.setName("root").build()))
        .hasMessageContaining("last administrator");
    access.updateAccount(
        UpdateAccountRequest.newBuilder().setName("ann").setRole(Role.ROLE_VIEWER).build());
    assertThat(session(signIn("ann", PASSWORD)).getSiteIdsList()).containsExactly("n");

    var pacs =
        CreateTokenRequest.newBuilder().setName("pacs").setRole(Role.ROLE_VIEWER).addSites("n");
    assertThat(token(access.createToken(pacs.build()).getSecret()).getSiteIdsList())
        .containsExactly("n");
    assertThatThrownBy(() -> access.createToken(pacs.addSites("Sooth").build()))
        .hasMessageContainingAll("no site", "Sooth");

    Caller bob =
        Caller.newBuilder()
            .setName("oidc:bob")
            .setRole(Role.ROLE_VIEWER)
            .addSiteIds("n")
            .setKind(Caller.Kind.PROVIDER_SESSION)
            .build();
    String secret = access.startSession(bob).getSession();
    assertThat(session(secret)).isEqualTo(bob);
    now = now.plus(Duration.ofHours(12));
    assertThatThrownBy(() -> session(secret)).hasMessageContaining("NOT_FOUND");
  }

  @ParameterizedTest
  @EnumSource(TestDatabase.class)
  void oneRequestAtATimeChecksASessionAndTheDatabaseHoldsNoReadableToken(TestDatabase kind)
      throws Exception {
    open(kind);
    ProviderTokens first =
        ProviderTokens.newBuilder().setIdToken("id-1").setRefreshToken("refresh-1").build();
    String secret =
        access
            .startSession(
                Caller.newBuilder()
                    .setName("oidc:bob")
                    .setRole(Role.ROLE_VIEWER)
                    .setProviderTokens(first)
                    .build())
            .getSession();
    List<String> stored =
        database.read(
            sql ->
                sql.list(
                    row -> new String(row.getBytes(1), ISO_8859_1),
                    "select tokens from provider_session"));
    assertThat(stored).singleElement().asString().doesNotContain("refresh-1");
    BeginSessionCheckRequest begin =
        BeginSessionCheckRequest.newBuilder().setSession(secret).setIntervalSeconds(120).build();
    assertThat(access.beginSessionCheck(begin))
        .isEqualTo(BeginSessionCheckResponse.getDefaultInstance());

    now = now.plusSeconds(120);
    assertThat(access.beginSessionCheck(begin).getTokens()).isEqualTo(first);
    assertThat(access.beginSessionCheck(begin).getBusy()).isTrue();
    // The gateway that was checking has died.
    now = now.plusSeconds(20);
    assertThat(access.beginSessionCheck(begin).getTokens()).isEqualTo(first);

    ProviderTokens second = first.toBuilder().setRefreshToken("refresh-2").build();
    FinishSessionCheckRequest.Builder finish =
        FinishSessionCheckRequest.newBuilder().setSession(secret).setTokens(second);
    access.finishSessionCheck(finish.build());
    assertThat(access.beginSessionCheck(begin))
        .isEqualTo(BeginSessionCheckResponse.getDefaultInstance());
    now = now.plusSeconds(30);
    assertThat(access.beginSessionCheck(begin).getTokens()).isEqualTo(second);
    access.finishSessionCheck(finish.setOutcome(FinishSessionCheckRequest.Outcome.REFUSED).build());
    assertThatThrownBy(() -> access.beginSessionCheck(begin)).hasMessageContaining("NOT_FOUND");
    assertThatThrownBy(() -> session(secret)).hasMessageContaining("NOT_FOUND");
  }

  @ParameterizedTest
  @EnumSource(TestDatabase.class)
  void anAdministratorAlwaysRemainsAndWeakAccountsAreRefused(TestDatabase kind) throws Exception {
    open(kind);
    account("a0", Role.ROLE_ADMINISTRATOR);
    account("a1", Role.ROLE_ADMINISTRATOR);
    assertThat(
            together(
                2,
                i ->
                    access.updateAccount(
                        UpdateAccountRequest.newBuilder()
                            .setName("a" + i)
                            .setDisabled(true)
                            .build())))
        .containsExactlyInAnyOrder("OK", "FAILED_PRECONDITION");
    assertThatThrownBy(() -> account("token:pacs", Role.ROLE_VIEWER))
        .hasMessageContaining("not an account's name");
    assertThatThrownBy(() -> account("desk", Role.ROLE_WORKSTATION))
        .hasMessageContaining("The role is");
    assertThatThrownBy(
            () ->
                access.updateAccount(
                    UpdateAccountRequest.newBuilder().setName("a0").setPassword("short").build()))
        .hasMessageContaining("12 to 256 characters");
  }

  @ParameterizedTest
  @EnumSource(TestDatabase.class)
  void aTokenIsGoodUntilItExpiresOrIsRevoked(TestDatabase kind) throws Exception {
    open(kind);
    var request = CreateTokenRequest.newBuilder().setName("pacs").setRole(Role.ROLE_VIEWER);
    var lasting = access.createToken(request.build());
    var brief = access.createToken(request.setValidDays(1).build());
    assertThat(token(brief.getSecret()).getName()).isEqualTo("token:pacs");
    assertThat(token(brief.getSecret()).getKind()).isEqualTo(Caller.Kind.API_TOKEN);
    now = now.plus(Duration.ofDays(1));
    assertThatThrownBy(() -> token(brief.getSecret())).hasMessageContaining("NOT_FOUND");
    assertThat(token(lasting.getSecret()).getRole()).isEqualTo(Role.ROLE_VIEWER);
    access.revokeToken(RevokeTokenRequest.newBuilder().setId(lasting.getToken().getId()).build());
    assertThatThrownBy(() -> token(lasting.getSecret())).hasMessageContaining("NOT_FOUND");
    assertThat(access.listTokens(ListTokensRequest.getDefaultInstance()).getTokensList())
        .extracting(ApiToken::hasRevokeTime)
        .containsExactlyInAnyOrder(true, false);
    assertThat(everythingStored()).doesNotContain(lasting.getSecret());
  }

  @ParameterizedTest
  @EnumSource(TestDatabase.class)
  void aCodeEnrolsOneWorkstationAndSurvivesALostReply(TestDatabase kind) throws Exception {
    open(kind);
    String contested = code("");
    assertThat(together(6, i -> enrol(contested, "key-of-the-daemon-" + i))).containsOnlyOnce("OK");

    String code = code("");
    String key = "a-long-random-attempt-key";
    EnrolResponse lost = enrol(code.toUpperCase(Locale.ROOT).replace('-', ' '), key);
    EnrolResponse again = enrol(code, key);
    assertThat(token(again.getToken()).getWorkstationId()).isEqualTo(lost.getWorkstationId());
    assertThatThrownBy(() -> token(lost.getToken())).hasMessageContaining("NOT_FOUND");

    EnrolResponse afterWipe = enrol(code(lost.getWorkstationId()), "");
    assertThat(token(afterWipe.getToken()).getWorkstationId()).isEqualTo(lost.getWorkstationId());
    assertThatThrownBy(() -> token(again.getToken())).hasMessageContaining("NOT_FOUND");
    assertThatThrownBy(() -> enrol(code, key)).hasMessageContaining("UNAUTHENTICATED");

    String keyless = code("");
    enrol(keyless, "");
    assertThatThrownBy(() -> enrol(keyless, "")).hasMessageContaining("UNAUTHENTICATED");
    String late = code("");
    now = now.plus(Duration.ofHours(24));
    assertThatThrownBy(() -> enrol(late, key)).hasMessageContaining("UNAUTHENTICATED");
    service.dropExpired();
    assertThat(database.<Long>read(sql -> sql.number("select count(*) from enrolment_code")))
        .isZero();
  }

  private void open(TestDatabase kind) throws IOException {
    Clock clock =
        new Clock() {
          @Override
          public Instant instant() {
            return now;
          }

          @Override
          public ZoneId getZone() {
            return ZoneOffset.UTC;
          }

          @Override
          public Clock withZone(ZoneId zone) {
            return this;
          }
        };
    database = Database.open(kind.create(folder), clock);
    service = new AccessService(database, PublicAddress.UNKNOWN, new Passwords(10));
    String name = InProcessServerBuilder.generateName();
    server =
        InProcessServerBuilder.forName(name)
            .addService(service)
            .addService(new EnrolmentService(database))
            .intercept(Callers.receiving())
            .build()
            .start();
    channel = InProcessChannelBuilder.forName(name).intercept(Callers.sending()).build();
    access = AccessGrpc.newBlockingStub(channel);
  }

  /** The status of each of several calls made at once. */
  private static List<String> together(int count, IntConsumer call) throws Exception {
    List<Callable<String>> calls =
        IntStream.range(0, count)
            .<Callable<String>>mapToObj(
                i ->
                    () -> {
                      try {
                        call.accept(i);
                        return "OK";
                      } catch (StatusRuntimeException e) {
                        return e.getStatus().getCode().name();
                      }
                    })
            .toList();
    ExecutorService threads = Executors.newFixedThreadPool(count);
    List<String> statuses = new ArrayList<>();
    for (Future<String> status : threads.invokeAll(calls)) {
      statuses.add(status.get());
    }
    threads.shutdown();
    return statuses;
  }

  private String everythingStored() {
    StringBuilder text = new StringBuilder();
    for (String table :
        List.of("account", "account_session", "sign_in_attempt", "api_token", "audit_event")) {
      database.snapshot(
          sql ->
              sql.each(
                  row -> {
                    for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
                      text.append(row.getString(i)).append(' ');
                    }
                  },
                  "select * from " + table));
    }
    return text.toString();
  }

  private List<String> audit(String actor) {
    return access
        .listAuditEvents(ListAuditEventsRequest.newBuilder().setActor(actor).build())
        .getEventsList()
        .stream()
        .map(event -> event.getAction() + " " + event.getOutcome())
        .toList();
  }

  private void account(String name, Role role) {
    access.createAccount(
        CreateAccountRequest.newBuilder()
            .setName(name)
            .setRole(role)
            .setPassword(PASSWORD)
            .build());
  }

  private String signIn(String name, String password) {
    return access
        .signIn(SignInRequest.newBuilder().setName(name).setPassword(password).build())
        .getSession();
  }

  private String signInFrom(String address, SignInRequest.Builder request) throws Exception {
    return Callers.as(Caller.newBuilder().setAddress(address).build())
        .call(() -> access.signIn(request.build()).getSession());
  }

  private VerifyHistoryResponse verify(String anchor) {
    return Verification.run(database, VerifyHistoryRequest.newBuilder().setAnchor(anchor).build());
  }

  private Caller session(String secret) {
    return access.authenticate(AuthenticateRequest.newBuilder().setSession(secret).build());
  }

  private Caller token(String secret) {
    return access.authenticate(AuthenticateRequest.newBuilder().setToken(secret).build());
  }

  private String code(String workstationId) {
    return access
        .createEnrolment(
            CreateEnrolmentRequest.newBuilder().setWorkstationId(workstationId).build())
        .getCode();
  }

  private EnrolResponse enrol(String code, String key) {
    return EnrolmentGrpc.newBlockingStub(channel)
        .enrol(EnrolRequest.newBuilder().setCode(code).setAttemptKey(key).build());
  }
}
