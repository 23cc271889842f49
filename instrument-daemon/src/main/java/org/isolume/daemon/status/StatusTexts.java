package org.isolume.daemon.status;

import com.google.protobuf.Timestamp;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.isolume.daemon.store.StoredTimes;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.DaemonTask;
import org.isolume.v1.DisplayFitness;
import org.isolume.v1.PendingTask;

/** A display's state in words, the same in the tray, in a notice and at the command line. */
public final class StatusTexts {
  private StatusTexts() {}

  public static String headline(DisplayFitness fitness) {
    return switch (fitness.getLevel()) {
      case FIT -> "Fit to read on";
      case DOUBTFUL -> "Fit to read on, with a doubt";
      default -> "NOT fit to read on";
    };
  }

  /** The reasons, and then what is due. */
  public static List<String> details(DaemonStatus status, DaemonStatus.Display display) {
    List<String> lines = new ArrayList<>(display.getFitness().getReasonsList());
    for (PendingTask pending : status.getTasksList()) {
      DaemonTask task = pending.getTask();
      if (task.getDisplayKey().equals(display.getAttached().getKey())) {
        lines.add("Due now: " + what(task) + ".");
      }
    }
    if (display.getFitness().hasTestDueAt()
        && display.getFitness().getLevel() != DisplayFitness.Level.UNFIT) {
      lines.add("Luminance test due by " + day(display.getFitness().getTestDueAt()) + ".");
    }
    return lines;
  }

  /** Such as "a calibration". */
  public static String what(DaemonTask task) {
    return task.hasVisualTest()
        ? "a visual test"
        : task.hasCalibrate() ? "a calibration" : "a luminance test";
  }

  /** Such as "DP-1 RX350: Fit to read on". */
  static String title(DaemonStatus.Display display) {
    return name(display.getAttached()) + ": " + headline(display.getFitness());
  }

  /** Such as "DP-1 RX350". */
  public static String name(AttachedDisplay display) {
    return (display.getConnector() + " " + display.getModel()).strip();
  }

  static String day(Timestamp time) {
    return StoredTimes.toInstant(time).atZone(ZoneId.systemDefault()).toLocalDate().toString();
  }
}
