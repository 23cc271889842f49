package org.isolume.services.fleet.followup;

import io.grpc.stub.StreamObserver;
import java.util.List;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.FollowUp;
import org.isolume.v1.FollowUpsGrpc;
import org.isolume.v1.ListFollowUpsRequest;
import org.isolume.v1.ListFollowUpsResponse;
import org.isolume.v1.UpdateFollowUpRequest;

/** The FollowUps gRPC service. */
public final class FollowUpsService extends FollowUpsGrpc.FollowUpsImplBase {
  private static final int MAX_DISPLAYS = 1000;

  private final Database database;

  public FollowUpsService(Database database) {
    this.database = database;
  }

  @Override
  public void updateFollowUp(UpdateFollowUpRequest request, StreamObserver<FollowUp> reply) {
    Calls.unary(reply, () -> database.write(sql -> FollowUps.update(sql, request)));
  }

  @Override
  public void listFollowUps(
      ListFollowUpsRequest request, StreamObserver<ListFollowUpsResponse> reply) {
    Calls.unary(reply, () -> database.read(sql -> list(sql, request.getDisplayIdsList())));
  }

  private static ListFollowUpsResponse list(Sql sql, List<String> displayIds) {
    RequestFields.range("The number of displays", displayIds.size(), 1, MAX_DISPLAYS);
    ListFollowUpsResponse.Builder found = ListFollowUpsResponse.newBuilder();
    displayIds.forEach(id -> FollowUps.newest(sql, id).ifPresent(found::addFollowUps));
    return found.build();
  }
}
