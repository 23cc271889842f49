package org.isolume.services.fleet.access;

import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.internal.PublicAddress;
import org.isolume.rpc.Callers;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.Account;
import org.isolume.v1.ApiToken;
import org.isolume.v1.AuditEvent;
import org.isolume.v1.AuthenticateRequest;
import org.isolume.v1.BeginSessionCheckRequest;
import org.isolume.v1.BeginSessionCheckResponse;
import org.isolume.v1.BrowserPass;
import org.isolume.v1.Caller;
import org.isolume.v1.ChangePasswordRequest;
import org.isolume.v1.CreateAccountRequest;
import org.isolume.v1.CreateBrowserPassRequest;
import org.isolume.v1.CreateEnrolmentRequest;
import org.isolume.v1.CreateTokenRequest;
import org.isolume.v1.CreateTokenResponse;
import org.isolume.v1.EndProviderSessionsRequest;
import org.isolume.v1.EnrolmentCode;
import org.isolume.v1.FinishSessionCheckRequest;
import org.isolume.v1.FinishSessionCheckResponse;
import org.isolume.v1.ListAccountsRequest;
import org.isolume.v1.ListAccountsResponse;
import org.isolume.v1.ListAuditEventsRequest;
import org.isolume.v1.ListAuditEventsResponse;
import org.isolume.v1.ListEnrolmentsRequest;
import org.isolume.v1.ListEnrolmentsResponse;
import org.isolume.v1.ListProviderSessionsRequest;
import org.isolume.v1.ListProviderSessionsResponse;
import org.isolume.v1.ListTokensRequest;
import org.isolume.v1.ListTokensResponse;
import org.isolume.v1.ProviderSession;
import org.isolume.v1.RecordAuditEventResponse;
import org.isolume.v1.RevokeEnrolmentRequest;
import org.isolume.v1.RevokeProviderSessionRequest;
import org.isolume.v1.RevokeTokenRequest;
import org.isolume.v1.SignInRequest;
import org.isolume.v1.SignInResponse;
import org.isolume.v1.SignOutRequest;
import org.isolume.v1.SignOutResponse;
import org.isolume.v1.UpdateAccountRequest;
import org.isolume.v1.WhoAmIRequest;

/**
 * The Access gRPC service: accounts, sessions, tokens and the audit trail. The gateway enforces the
 * roles.
 */
public final class AccessService extends AccessGrpc.AccessImplBase {
  private final Database database;
  private final Accounts accounts;
  private final SignIns signIns;
  private final PublicAddress publicAddress;

  public AccessService(Database database, PublicAddress publicAddress) {
    this(database, publicAddress, Passwords.STANDARD);
  }

  AccessService(Database database, PublicAddress publicAddress, Passwords passwords) {
    this.publicAddress = publicAddress;
    this.database = database;
    accounts = new Accounts(database, passwords);
    signIns = new SignIns(database, passwords);
  }

  /** Removes the sessions, counts of attempts and codes whose time is up. */
  public void dropExpired() {
    database.change(
        sql -> {
          SignIns.dropExpired(sql);
          EnrolmentCodes.dropExpired(sql);
        });
  }

  @Override
  public void whoAmI(WhoAmIRequest request, StreamObserver<Caller> reply) {
    Calls.unary(reply, Callers::current);
  }

  @Override
  public void changePassword(ChangePasswordRequest request, StreamObserver<Account> reply) {
    Calls.unary(
        reply,
        () -> {
          String name = Callers.current().getName();
          String action = "Access/ChangePassword";
          // The name of every other kind of caller has a colon.
          if (name.contains(":")) {
            throw RequestFields.cannot(name + " is not an account, and has no password here.");
          }
          if (signIns
              .checkPassword(name, "its own sessions", request.getCurrentPassword(), action)
              .isEmpty()) {
            throw new BadInputException("The current password is wrong.");
          }
          return accounts.update(
              UpdateAccountRequest.newBuilder()
                  .setName(name)
                  .setPassword(request.getNewPassword())
                  .build(),
              action);
        });
  }

  @Override
  public void createAccount(CreateAccountRequest request, StreamObserver<Account> reply) {
    Calls.unary(reply, () -> accounts.create(request));
  }

  @Override
  public void updateAccount(UpdateAccountRequest request, StreamObserver<Account> reply) {
    Calls.unary(reply, () -> accounts.update(request, "Access/UpdateAccount"));
  }

  @Override
  public void listAccounts(
      ListAccountsRequest request, StreamObserver<ListAccountsResponse> reply) {
    Calls.unary(
        reply, () -> ListAccountsResponse.newBuilder().addAllAccounts(accounts.list()).build());
  }

  @Override
  public void createToken(CreateTokenRequest request, StreamObserver<CreateTokenResponse> reply) {
    Calls.unary(reply, () -> database.write(sql -> Tokens.create(sql, request)));
  }

  @Override
  public void listTokens(ListTokensRequest request, StreamObserver<ListTokensResponse> reply) {
    Calls.unary(
        reply,
        () ->
            ListTokensResponse.newBuilder()
                .addAllTokens(database.read(sql -> Tokens.list(sql, request.getWorkstations())))
                .build());
  }

  @Override
  public void revokeToken(RevokeTokenRequest request, StreamObserver<ApiToken> reply) {
    Calls.unary(reply, () -> database.write(sql -> Tokens.revoke(sql, request.getId())));
  }

  @Override
  public void createEnrolment(CreateEnrolmentRequest request, StreamObserver<EnrolmentCode> reply) {
    Calls.unary(
        reply,
        () ->
            database.write(sql -> EnrolmentCodes.create(sql, request)).toBuilder()
                .setServer(publicAddress.grpc())
                .build());
  }

  @Override
  public void listEnrolments(
      ListEnrolmentsRequest request, StreamObserver<ListEnrolmentsResponse> reply) {
    Calls.unary(reply, () -> database.read(EnrolmentCodes::list));
  }

  @Override
  public void revokeEnrolment(RevokeEnrolmentRequest request, StreamObserver<EnrolmentCode> reply) {
    Calls.unary(
        reply, () -> database.write(sql -> EnrolmentCodes.revoke(sql, request.getEnrolmentId())));
  }

  @Override
  public void listAuditEvents(
      ListAuditEventsRequest request, StreamObserver<ListAuditEventsResponse> reply) {
    Calls.unary(reply, () -> database.read(sql -> Audit.list(sql, request)));
  }

  @Override
  public void signIn(SignInRequest request, StreamObserver<SignInResponse> reply) {
    Calls.unary(reply, () -> signIns.signIn(request));
  }

  @Override
  public void startSession(Caller user, StreamObserver<SignInResponse> reply) {
    Calls.unary(reply, () -> database.write(sql -> ProviderSessions.start(sql, user)));
  }

  @Override
  public void endProviderSessions(
      EndProviderSessionsRequest request, StreamObserver<SignOutResponse> reply) {
    Calls.unary(
        reply,
        () -> {
          database.change(sql -> ProviderSessions.endAsProviderAsks(sql, request));
          return SignOutResponse.getDefaultInstance();
        });
  }

  @Override
  public void createBrowserPass(
      CreateBrowserPassRequest request, StreamObserver<BrowserPass> reply) {
    Calls.unary(reply, () -> database.write(sql -> SignIns.pass(sql, request.getName())));
  }

  @Override
  public void signOut(SignOutRequest request, StreamObserver<SignOutResponse> reply) {
    Calls.unary(reply, () -> signIns.signOut(request.getSession()));
  }

  @Override
  public void beginSessionCheck(
      BeginSessionCheckRequest request, StreamObserver<BeginSessionCheckResponse> reply) {
    Calls.unary(reply, () -> ProviderSessions.beginCheck(database, request));
  }

  @Override
  public void finishSessionCheck(
      FinishSessionCheckRequest request, StreamObserver<FinishSessionCheckResponse> reply) {
    Calls.unary(
        reply,
        () -> {
          database.change(sql -> ProviderSessions.finishCheck(sql, request));
          return FinishSessionCheckResponse.getDefaultInstance();
        });
  }

  @Override
  public void listProviderSessions(
      ListProviderSessionsRequest request, StreamObserver<ListProviderSessionsResponse> reply) {
    Calls.unary(
        reply,
        () ->
            ListProviderSessionsResponse.newBuilder()
                .addAllSessions(database.read(ProviderSessions::list))
                .build());
  }

  @Override
  public void revokeProviderSession(
      RevokeProviderSessionRequest request, StreamObserver<ProviderSession> reply) {
    Calls.unary(reply, () -> database.write(sql -> ProviderSessions.revoke(sql, request.getId())));
  }

  @Override
  public void authenticate(AuthenticateRequest request, StreamObserver<Caller> reply) {
    Calls.unary(
        reply,
        () -> {
          Optional<Caller> holder =
              database.read(
                  sql ->
                      request.hasSession()
                          ? SignIns.holder(sql, request.getSession())
                          : Tokens.holder(sql, request.getToken()));
          return holder.orElseThrow(Status.NOT_FOUND::asRuntimeException);
        });
  }

  @Override
  public void recordAuditEvent(AuditEvent event, StreamObserver<RecordAuditEventResponse> reply) {
    Calls.unary(
        reply,
        () -> {
          database.change(sql -> Audit.add(sql, event));
          return RecordAuditEventResponse.getDefaultInstance();
        });
  }
}
