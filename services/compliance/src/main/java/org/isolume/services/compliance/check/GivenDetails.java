package org.isolume.services.compliance.check;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.v1.DisplayDetails;
import org.isolume.v1.FileDisplay;

/** The date, tester, site and so on that a request gives in place of its file's. */
public final class GivenDetails {
  private GivenDetails() {}

  /**
   * The displays with each detail that is given replaced.
   *
   * @throws BadInputException for a bad date, or one serial number for several displays
   */
  public static List<FileDisplay> applied(DisplayDetails given, List<FileDisplay> displays) {
    if (given.equals(DisplayDetails.getDefaultInstance())) {
      return displays;
    }
    if (!given.getSerialNumber().isEmpty() && displays.size() > 1) {
      throw new BadInputException(
          "One serial number was given for "
              + displays.size()
              + " displays. Pick one with --display.");
    }
    if (!given.getDate().isEmpty()) {
      try {
        LocalDate.parse(given.getDate().replaceFirst("T\\d\\d:\\d\\d.*", ""));
      } catch (DateTimeParseException e) {
        throw new BadInputException(
            Text.quote(given.getDate()) + " is not a date such as 2026-03-31.", e);
      }
    }
    return displays.stream().map(display -> applied(given, display)).toList();
  }

  private static FileDisplay applied(DisplayDetails given, FileDisplay display) {
    FileDisplay.Builder changed = display.toBuilder();
    DisplayDetails.Builder details = changed.getMeasurementsBuilder().getDetailsBuilder();
    if (!given.getDate().isEmpty()) {
      details.clearDateProblem();
    }
    details.mergeFrom(given);
    return changed.build();
  }
}
