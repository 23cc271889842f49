package org.isolume.gateway.rendering;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.render.Interval;
import org.isolume.core.render.Voi;
import org.isolume.gateway.dicomio.DataSet;

/** The VOI tables and then the windows that an image or a state offers (PS3.3 C.11.2). */
final class VoiChoices {
  private static final int MAX_CHOICES = 64;

  private record Choice(String kind, String explanation, String values, Supplier<Voi> reader) {}

  private final List<Choice> choices = new ArrayList<>();

  /**
   * @param input what the modality LUT can give
   */
  VoiChoices(DataSet source, Interval input) {
    for (DataSet item : source.items("VOILUTSequence")) {
      add(
          new Choice(
              "VOI table",
              item.text("LUTExplanation"),
              "a table",
              () -> new Voi.Table(LookupTableReader.read(item, "The VOI LUT", input))));
    }
    List<String> centers = source.texts("WindowCenter");
    List<String> widths = source.texts("WindowWidth");
    List<String> explanations = source.texts("WindowCenterWidthExplanation");
    for (int i = 0; i < centers.size(); i++) {
      int index = i;
      add(
          new Choice(
              "Window",
              i < explanations.size() ? explanations.get(i) : "",
              "centre "
                  + centers.get(i)
                  + ", width "
                  + (i < widths.size() ? widths.get(i) : "missing"),
              () ->
                  new Voi.Window(
                      number(source, "WindowCenter", index),
                      number(source, "WindowWidth", index),
                      Voi.Function.named(source.text("VOILUTFunction")))));
    }
  }

  /** Such as "2 LUNG: centre -600, width 1500". */
  List<String> describe() {
    List<String> lines = new ArrayList<>();
    for (Choice choice : choices) {
      String name = (lines.size() + 1 + " " + choice.explanation()).strip();
      lines.add((name + ": " + choice.values()).replaceAll("\\p{Cc}", "?"));
    }
    return lines;
  }

  /** The first that is not faulty. */
  Optional<Voi> first(RenderLog renderLog) {
    if (choices.size() > 1) {
      renderLog.note(
          "Of the "
              + choices.size()
              + " VOI tables and windows on offer, the first usable one is shown. Ask for another by its number or name.");
    }
    for (Choice choice : choices) {
      Optional<Voi> voi = renderLog.attempt(choice.kind(), choice.reader());
      if (voi.isPresent()) {
        return voi;
      }
    }
    return Optional.empty();
  }

  /** By its number from 1, or by its explanation in any case. */
  Voi named(String name) {
    List<Choice> found =
        IntStream.range(0, choices.size())
            .filter(
                i ->
                    name.matches("\\d+")
                        ? name.equals(String.valueOf(i + 1))
                        : name.equalsIgnoreCase(choices.get(i).explanation()))
            .mapToObj(choices::get)
            .toList();
    if (found.size() != 1) {
      throw new BadInputException(
          Text.format(
              "%s window is %s. %s",
              found.isEmpty() ? "No" : "More than one",
              Text.quote(name),
              choices.isEmpty()
                  ? "None is on offer: give centre,width or auto."
                  : "On offer: " + String.join("; ", describe()) + "."));
    }
    return found.get(0).reader().get();
  }

  private void add(Choice choice) {
    if (choices.size() < MAX_CHOICES) {
      choices.add(choice);
    }
  }

  private static double number(DataSet source, String name, int index) {
    double[] numbers = source.numbers(name);
    return index < numbers.length ? numbers[index] : Double.NaN;
  }
}
