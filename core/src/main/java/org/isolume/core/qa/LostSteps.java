package org.isolume.core.qa;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.isolume.core.Text;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.core.measurement.Ramp;

/**
 * Neighbouring grays that read alike where the GSDF sets them clearly apart. They can lie between
 * two of the 18 levels, where no standard's limit sees them.
 *
 * @param levels from 0 to 1, rising, and at least two
 */
public record LostSteps(List<Double> levels) {
  /** A step is lost when it has less than this share of the JNDs that it should have. */
  private static final double LOST = 0.2;

  /** In JNDs. An 8-bit table repeats single levels, which lose two or three. */
  private static final double NOTICEABLE = 8;

  private static final int MAX_NAMED = 5;

  /** The runs of lost steps in a whole gray ramp of at most 4000 cd/m², from black up. */
  public static List<LostSteps> in(Ramp grays) {
    List<LostSteps> found = new ArrayList<>();
    double[] levels = grays.levels();
    double[] seen = grays.luminances();
    if (levels.length < 3) {
      return found;
    }
    double jnds = GsdfRange.between(seen[0], seen[seen.length - 1]).jndCount();
    List<Double> run = new ArrayList<>(List.of(levels[0]));
    double start = Gsdf.jndOrFirst(seen[0]);
    for (int i = 1; i <= levels.length; i++) {
      double jnd = i == levels.length ? Double.POSITIVE_INFINITY : Gsdf.jndOrFirst(seen[i]);
      if (i < levels.length && jnd - start < LOST * jnds * (levels[i] - run.get(0))) {
        run.add(levels[i]);
        continue;
      }
      if (jnds * (levels[i - 1] - run.get(0)) >= NOTICEABLE) {
        found.add(new LostSteps(List.copyOf(run)));
      }
      run = new ArrayList<>(List.of(levels[Math.min(i, levels.length - 1)]));
      start = jnd;
    }
    return found;
  }

  /** A sentence that names the first few runs, in 8-bit levels. */
  public static String describe(List<LostSteps> runs) {
    return "Levels "
        + runs.stream().limit(MAX_NAMED).map(LostSteps::names).collect(Collectors.joining("; "))
        + (runs.size() > MAX_NAMED ? "; and " + (runs.size() - MAX_NAMED) + " more runs" : "")
        + " read alike, so the steps between them are lost.";
  }

  private String names() {
    List<String> names = levels.stream().map(level -> Text.number(255 * level)).toList();
    int last = names.size() - 1;
    return last > 3
        ? names.get(0) + " to " + names.get(last)
        : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
  }
}
