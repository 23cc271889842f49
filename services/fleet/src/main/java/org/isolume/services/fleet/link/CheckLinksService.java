package org.isolume.services.fleet.link;

import io.grpc.stub.StreamObserver;
import org.isolume.core.internal.PublicAddress;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.store.Database;
import org.isolume.v1.AnswerLinkCheckRequest;
import org.isolume.v1.AnswerLinkCheckResponse;
import org.isolume.v1.CheckLink;
import org.isolume.v1.CheckLinksGrpc;
import org.isolume.v1.CreateCheckLinkRequest;
import org.isolume.v1.CreateCheckLinkResponse;
import org.isolume.v1.ListCheckLinksRequest;
import org.isolume.v1.ListCheckLinksResponse;
import org.isolume.v1.OpenCheckLinkRequest;
import org.isolume.v1.OpenCheckLinkResponse;
import org.isolume.v1.RevokeCheckLinkRequest;
import org.isolume.v1.StartLinkCheckRequest;
import org.isolume.v1.StartLinkCheckResponse;

/** The CheckLinks gRPC service. */
public final class CheckLinksService extends CheckLinksGrpc.CheckLinksImplBase {
  private final Database database;
  private final PublicAddress publicAddress;

  public CheckLinksService(Database database, PublicAddress publicAddress) {
    this.publicAddress = publicAddress;
    this.database = database;
  }

  @Override
  public void createCheckLink(
      CreateCheckLinkRequest request, StreamObserver<CreateCheckLinkResponse> reply) {
    Calls.unary(
        reply,
        () -> {
          CreateCheckLinkResponse made =
              database.write(sql -> CheckLinkRepository.create(sql, request));
          return made.toBuilder().setUrl(publicAddress.link(made.getPath()).orElse("")).build();
        });
  }

  @Override
  public void listCheckLinks(
      ListCheckLinksRequest request, StreamObserver<ListCheckLinksResponse> reply) {
    Calls.unary(
        reply,
        () ->
            ListCheckLinksResponse.newBuilder()
                .addAllLinks(
                    database.read(sql -> CheckLinkRepository.list(sql, request.getDisplayId())))
                .build());
  }

  @Override
  public void revokeCheckLink(RevokeCheckLinkRequest request, StreamObserver<CheckLink> reply) {
    Calls.unary(reply, () -> database.write(sql -> CheckLinkRepository.revoke(sql, request)));
  }

  @Override
  public void openCheckLink(
      OpenCheckLinkRequest request, StreamObserver<OpenCheckLinkResponse> reply) {
    Calls.unary(reply, () -> database.read(sql -> LinkChecks.open(sql, request.getSecret())));
  }

  @Override
  public void startLinkCheck(
      StartLinkCheckRequest request, StreamObserver<StartLinkCheckResponse> reply) {
    Calls.unary(reply, () -> database.write(sql -> LinkChecks.start(sql, request)));
  }

  @Override
  public void answerLinkCheck(
      AnswerLinkCheckRequest request, StreamObserver<AnswerLinkCheckResponse> reply) {
    Calls.unary(reply, () -> database.write(sql -> LinkChecks.answer(sql, request)));
  }
}
