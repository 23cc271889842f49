package org.isolume.cli.daemon;

import com.google.protobuf.Timestamp;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.isolume.cli.common.ExitStatus;
import org.isolume.core.Text;
import org.isolume.daemon.ddc.MonitorControl;
import org.isolume.daemon.status.StatusTexts;
import org.isolume.daemon.store.StoredTimes;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.GetDaemonStatusRequest;
import org.isolume.v1.PendingTask;
import org.isolume.v1.TaskUpdate;
import org.isolume.v1.Verdict;
import picocli.CommandLine.Command;

/** {@code isolume daemon status}. */
@Command(
    name = "status",
    description = "Show the running daemon's displays, tasks and link to central QA.")
final class StatusCommand extends Subcommand {
  private static final int RUNS_SHOWN = 3;

  @Override
  public Integer call() {
    DaemonStatus status =
        daemon()
            .ask(service -> service.getDaemonStatus(GetDaemonStatusRequest.getDefaultInstance()));
    output.print(status, () -> String.join("\n", lines(status)));
    return ExitStatus.OK;
  }

  private static List<String> lines(DaemonStatus status) {
    List<String> lines = new ArrayList<>();
    String link =
        status.getServer().isEmpty()
            ? "not enrolled"
            : (status.getConnected() ? "connected to " : "not connected to ") + status.getServer();
    lines.add(
        Text.format(
            "%s: %s. Events waiting: %d",
            status.getWorkstation().getHostName(), link, status.getSpooledEvents()));
    for (int i = 0; i < status.getDisplaysCount(); i++) {
      DaemonStatus.Display display = status.getDisplays(i);
      AttachedDisplay attached = display.getAttached();
      lines.add(
          Text.format(
              "%n%d  %s  %s  (%s)",
              i + 1, attached.getConnector(), attached.getModel(), attached.getKey()));
      lines.add("   " + StatusTexts.headline(display.getFitness()));
      StatusTexts.details(status, display).forEach(line -> lines.add("     " + line));
      lines.add("   " + display.getLut().getDetail());
      if (display.hasMonitorSettings()) {
        lines.add("   Monitor: " + MonitorControl.describe(display.getMonitorSettings()));
      } else if (!display.getMonitorProblem().isEmpty()) {
        lines.add("   Its own settings are not watched. " + display.getMonitorProblem());
      }
      display.getKnown().getRecentRunsList().stream()
          .limit(RUNS_SHOWN)
          .map(
              run ->
                  Text.format(
                      "   %s  %s  %s",
                      time(run.getFinishedAt()),
                      run.getVerdict() == Verdict.VERDICT_UNSPECIFIED
                          ? "aborted"
                          : run.getVerdict(),
                      run.getSummary()))
          .forEach(lines::add);
    }
    lines.add("");
    if (status.hasIlluminanceLux()) {
      lines.add("Room light: " + Text.number(status.getIlluminanceLux()) + " lux");
    }
    if (!status.getActivity().isEmpty()) {
      lines.add("Now: " + status.getActivity());
    }
    for (PendingTask task : status.getTasksList()) {
      TaskUpdate state = task.getState();
      lines.add(
          Text.format(
              "Task: %s for %s%s",
              task.getTask().getKindCase().name().toLowerCase(Locale.ROOT).replace('_', ' '),
              task.getTask().getDisplayKey(),
              state.hasPutOffUntil()
                  ? ", asks again at " + time(state.getPutOffUntil()) + ". " + state.getDetail()
                  : ""));
    }
    status.getProblemsList().forEach(problem -> lines.add("Problem: " + problem));
    return lines;
  }

  private static String time(Timestamp time) {
    return DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm", Locale.ROOT)
        .format(StoredTimes.toInstant(time).atZone(ZoneId.systemDefault()));
  }
}
