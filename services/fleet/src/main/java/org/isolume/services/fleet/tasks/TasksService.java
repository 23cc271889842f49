package org.isolume.services.fleet.tasks;

import io.grpc.stub.StreamObserver;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.inventory.ComplianceClient;
import org.isolume.services.fleet.store.Database;
import org.isolume.v1.CancelTaskRequest;
import org.isolume.v1.CreateTaskRequest;
import org.isolume.v1.DeleteScheduleRequest;
import org.isolume.v1.DeleteScheduleResponse;
import org.isolume.v1.FleetTask;
import org.isolume.v1.GetTaskRequest;
import org.isolume.v1.ListSchedulesRequest;
import org.isolume.v1.ListSchedulesResponse;
import org.isolume.v1.ListTasksRequest;
import org.isolume.v1.ListTasksResponse;
import org.isolume.v1.Schedule;
import org.isolume.v1.TasksGrpc;

/** The Tasks gRPC service: tasks and schedules. */
public final class TasksService extends TasksGrpc.TasksImplBase {
  private final Database database;
  private final ComplianceClient compliance;

  public TasksService(Database database, ComplianceClient compliance) {
    this.database = database;
    this.compliance = compliance;
  }

  @Override
  public void createTask(CreateTaskRequest request, StreamObserver<FleetTask> reply) {
    Calls.unary(reply, () -> database.write(sql -> TaskRepository.create(sql, request, "")));
  }

  @Override
  public void getTask(GetTaskRequest request, StreamObserver<FleetTask> reply) {
    Calls.unary(reply, () -> database.read(sql -> TaskRepository.get(sql, request.getTaskId())));
  }

  @Override
  public void listTasks(ListTasksRequest request, StreamObserver<ListTasksResponse> reply) {
    Calls.unary(reply, () -> database.read(sql -> TaskRepository.list(sql, request)));
  }

  @Override
  public void cancelTask(CancelTaskRequest request, StreamObserver<FleetTask> reply) {
    Calls.unary(
        reply, () -> database.write(sql -> TaskRepository.cancel(sql, request.getTaskId())));
  }

  @Override
  public void saveSchedule(Schedule request, StreamObserver<Schedule> reply) {
    Calls.unary(
        reply,
        () -> {
          compliance.ensureUses();
          return database.write(sql -> Schedules.save(sql, request));
        });
  }

  @Override
  public void listSchedules(
      ListSchedulesRequest request, StreamObserver<ListSchedulesResponse> reply) {
    Calls.unary(
        reply,
        () ->
            ListSchedulesResponse.newBuilder()
                .addAllSchedules(database.read(Schedules::list))
                .build());
  }

  @Override
  public void deleteSchedule(
      DeleteScheduleRequest request, StreamObserver<DeleteScheduleResponse> reply) {
    Calls.unary(
        reply,
        () -> {
          database.change(sql -> Schedules.delete(sql, request.getScheduleId()));
          return DeleteScheduleResponse.getDefaultInstance();
        });
  }
}
