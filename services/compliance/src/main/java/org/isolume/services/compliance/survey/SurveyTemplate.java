package org.isolume.services.compliance.survey;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.isolume.core.Text;
import org.isolume.core.measurement.Spot;
import org.isolume.services.compliance.check.Policies;
import org.isolume.services.compliance.check.SheetPolicy;
import org.isolume.v1.OutputFile;
import org.isolume.v1.Policy;

/** The blank workbook for a survey: one display a row. */
final class SurveyTemplate {
  /** How many rows have their formats and drop-down lists. More may be filled in. */
  private static final int ROWS = 200;

  private static final List<String> DETAILS =
      List.of(
          "Display",
          "Workstation",
          "Site",
          "Room",
          "Model",
          "Serial number",
          "Use",
          SheetPolicy.LABEL,
          "Date",
          "Tester",
          "Meter",
          "Meter calibration date");

  private static final List<String> VISUAL_TESTS =
      List.of(
          "Visual: overall quality",
          "Visual: low contrast",
          "Visual: evenness",
          "Visual: resolution",
          "Visual: noise",
          "Visual: free of distortion",
          "Visual: free of artefacts",
          "Visual: free of reflections");

  private static final List<List<String>> HELP =
      List.of(
          List.of(
              "Rows", "Fill in one row for each display. Leave empty what you did not measure."),
          List.of(
              "Pairs", "Displays with the same workstation, use and date must match each other."),
          List.of("Policies", "Choose one where a display differs from the rest of the survey."),
          List.of("Dates", "Enter a date as the spreadsheet knows it, or as year-month-day."),
          List.of(
              "Light in the room",
              "Give Lamb, or the illuminance and the screen's reflection coefficient. It is added to the readings."),
          List.of(
              "LN columns",
              "The luminance of each LN pattern from black to white, in candelas per square metre, with the meter on the screen."),
          List.of(
              "Readings from a distance",
              "They already hold the light in the room. Run the survey with --telescopic."),
          List.of(
              "UNL columns",
              "The luminance at the centre and the four corners, or at all nine spots."),
          List.of(
              "Colour",
              "If your meter reads colour, give CIE x and y in the last columns. Every gray from 5 cd/m2 up is needed, and every spot that you read."),
          List.of("By eye", "Choose pass or fail. A fail fails the display."),
          List.of("When it is filled in", "Run: isolume survey FILE --out FOLDER"));

  private SurveyTemplate() {}

  static OutputFile write() {
    return SheetWriter.workbook("survey-template.xlsx", SurveyTemplate::fill);
  }

  /** Each group of columns has a colour of its own, as in the dashboard's editor of forms. */
  private static String tint(String header) {
    if (DETAILS.contains(header)) {
      return "DAF6DC";
    }
    if (header.matches(".* [xy]")) {
      return "F6DAEE";
    }
    if (header.startsWith("LN")) {
      return "DAE7F6";
    }
    if (header.startsWith("UNL")) {
      return "E7DAF6";
    }
    return header.matches("Visual.*|Comments") ? "F6E2DA" : "F6F1DA";
  }

  private static void fill(Workbook book) {
    List<String> header = new ArrayList<>(DETAILS);
    header.addAll(List.of("Lamb (cd/m2)", "Illuminance (lux)", "Reflection coefficient"));
    IntStream.rangeClosed(1, 18).forEach(i -> header.add(Text.format("LN%02d", i)));
    for (String pattern : List.of("UNL10", "UNL80")) {
      Spot.tour(5).forEach(spot -> header.add(pattern + " " + spot.label()));
      Spot.tour(9).stream()
          .filter(spot -> !Spot.tour(5).contains(spot))
          .forEach(spot -> header.add(pattern + " " + spot.label()));
    }
    header.addAll(VISUAL_TESTS);
    header.add("Comments");
    List<String> colored = header.stream().filter(name -> name.matches("LN\\d+|UNL80 .*")).toList();
    colored.forEach(name -> header.addAll(List.of(name + " x", name + " y")));
    Worksheet form = new SheetWriter(book, "Displays", header, SurveyTemplate::tint).sheet();
    form.rowHeight(0, 32);
    for (int column = 0; column < DETAILS.size(); column++) {
      form.width(column, 18);
      // As text, a serial number keeps its leading zeros.
      String format = DETAILS.get(column).matches("Date|.* date") ? "yyyy-mm-dd" : "@";
      form.range(1, column, ROWS, column).style().format(format).set();
    }
    int visual = header.indexOf(VISUAL_TESTS.get(0));
    form.range(1, visual, ROWS, visual + VISUAL_TESTS.size() - 1)
        .validateWithListByFormula("\"pass,fail,not done\"")
        .allowBlank(true);

    SheetWriter help = new SheetWriter(book, "Instructions", List.of("About", "How"));
    help.sheet().width(1, 120);
    HELP.forEach(line -> help.text(line.get(0)).text(line.get(1)).endRow());
    help.endRow();
    for (Policy policy : Policies.BUILT_IN) {
      help.text(policy.getId()).text(policy.getTitle()).endRow();
    }
    int policy = header.indexOf(SheetPolicy.LABEL);
    int first = HELP.size() + 2;
    form.range(1, policy, ROWS, policy)
        .validateWithList(help.sheet().range(first, 0, first + Policies.BUILT_IN.size() - 1, 0))
        .allowBlank(true)
        .showErrorMessage(false);
  }
}
