package org.isolume.cli.fleet;

import java.util.List;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.v1.CancelTaskRequest;
import org.isolume.v1.CreateTaskRequest;
import org.isolume.v1.FleetTask;
import org.isolume.v1.ListTasksRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume fleet task}. */
@Command(name = "task", description = "Ask daemons to test or calibrate their displays.")
final class TaskCommand {
  static final String KINDS = "verify, calibrate, daily-check or visual-test.";

  static FleetTask.Kind kind(String word) {
    return Stream.of(
            FleetTask.Kind.VERIFY,
            FleetTask.Kind.CALIBRATE,
            FleetTask.Kind.DAILY_CHECK,
            FleetTask.Kind.VISUAL_TEST)
        .filter(kind -> kind.name().equalsIgnoreCase(word.replace('-', '_')))
        .findFirst()
        .orElseThrow(
            () -> new BadInputException(Text.quote(word) + " is not a kind of task: " + KINDS));
  }

  @Command(
      name = "add",
      description = "Give a display's daemon a task. The person at the screen may put it off.")
  int add(
      @Parameters(paramLabel = "KIND", description = KINDS) String kind,
      @Parameters(paramLabel = "DISPLAY", description = FleetCommand.DISPLAY) String display,
      @Option(
              names = "--reason",
              paramLabel = "TEXT",
              defaultValue = "",
              description = "Shown to the person at the screen.")
          String reason,
      @Mixin FleetCall call) {
    CreateTaskRequest.Builder request =
        CreateTaskRequest.newBuilder().setKind(kind(kind)).setReason(reason);
    return call.run(
        client ->
            client.tasks().createTask(request.setDisplayId(client.displayId(display)).build()),
        task -> table(List.of(task)));
  }

  @Command(name = "list", description = "List the unfinished tasks, newest first.")
  int list(
      @Parameters(
              paramLabel = "DISPLAY",
              arity = "0..1",
              defaultValue = "",
              description = FleetCommand.DISPLAY)
          String display,
      @Option(names = "--all", description = "Also those that have ended.") boolean all,
      @Mixin PageOptions page,
      @Mixin FleetCall call) {
    return call.run(
        client ->
            client
                .tasks()
                .listTasks(
                    ListTasksRequest.newBuilder()
                        .setDisplayId(client.displayId(display))
                        .setUnfinishedOnly(!all)
                        .setPageSize(page.size)
                        .setPageToken(page.token)
                        .build()),
        reply -> table(reply.getTasksList()) + Wording.more(reply.getNextPageToken()));
  }

  @Command(name = "cancel", description = "Cancel a task.")
  int cancel(
      @Parameters(paramLabel = "ID", description = "From 'isolume fleet task list'.") String id,
      @Mixin FleetCall call) {
    return call.run(
        client -> client.tasks().cancelTask(CancelTaskRequest.newBuilder().setTaskId(id).build()),
        task -> table(List.of(task)));
  }

  private static String table(List<FleetTask> tasks) {
    return Wording.table(
        tasks,
        task ->
            Block.Row.of(
                task.getDisplayName(),
                Wording.word(task.getKind()),
                Wording.word(task.getStatus()),
                Wording.minute(task.getUpdatedAt()),
                task.getId(),
                task.getUpdate().getDetail()),
        "Display",
        "Task",
        "Status",
        "Since",
        "ID",
        "Detail");
  }
}
