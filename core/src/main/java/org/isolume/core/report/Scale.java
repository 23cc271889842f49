package org.isolume.core.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.Period;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** An axis's range and ticks. For a logarithmic axis the ends are exponents of ten. */
record Scale(double low, double high, boolean logarithmic) {
  static Scale around(DoubleStream values, boolean logarithmic) {
    DoubleSummaryStatistics range =
        values
            .map(v -> logarithmic ? Math.log10(v) : v)
            .filter(Double::isFinite)
            .summaryStatistics();
    if (range.getCount() == 0) {
      return new Scale(0, 1, logarithmic);
    }
    double span = range.getMax() - range.getMin();
    double size = Math.abs(range.getMax());
    double margin = span > 1e-6 * size && span > 1e-12 ? 0.03 * span : Math.max(0.1 * size, 0.5);
    return new Scale(range.getMin() - margin, range.getMax() + margin, logarithmic);
  }

  /** From 0 at the low end to 1 at the high end; not finite for a value that has no place. */
  double fraction(double value) {
    return ((logarithmic ? Math.log10(value) : value) - low) / (high - low);
  }

  List<Double> ticks() {
    if (!logarithmic) {
      return evenTicks(low, high);
    }
    if (high - low < 0.8) {
      return evenTicks(Math.pow(10, low), Math.pow(10, high));
    }
    List<Double> ticks = new ArrayList<>();
    int stride = (int) Math.ceil((high - low) / 10);
    for (int decade = (int) Math.floor(low); decade <= high; decade += stride) {
      for (int digit : high - low < 2.5 ? new int[] {1, 2, 5} : new int[] {1}) {
        double tick = digit * Math.pow(10, decade);
        if (fraction(tick) >= 0 && fraction(tick) <= 1) {
          ticks.add(tick);
        }
      }
    }
    return ticks;
  }

  /** Whole days, or the first days of months on a long axis. Values are days since 1970. */
  List<Double> dateTicks() {
    List<Double> ticks = new ArrayList<>();
    LocalDate day = LocalDate.ofEpochDay((long) Math.ceil(low));
    Period step = Period.ofDays((int) Math.ceil((high - low) / 5));
    if (byMonths()) {
      day = day.minusDays(1).withDayOfMonth(1).plusMonths(1);
      step = Period.ofMonths((int) Math.ceil((high - low) / 7 / 30));
    }
    for (; day.toEpochDay() <= high; day = day.plus(step)) {
      ticks.add((double) day.toEpochDay());
    }
    return ticks;
  }

  String dateLabel(double tick) {
    return LocalDate.ofEpochDay((long) tick)
        .format(DateTimeFormatter.ofPattern(byMonths() ? "uuuu-MM" : "uuuu-MM-dd", Locale.ROOT));
  }

  private boolean byMonths() {
    return high - low > 100;
  }

  static String label(double tick) {
    return new BigDecimal(tick, new MathContext(8)).stripTrailingZeros().toPlainString();
  }

  private static List<Double> evenTicks(double from, double to) {
    double rough = (to - from) / 8;
    double decade = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        decade * (rough <= decade ? 1 : rough <= 2 * decade ? 2 : rough <= 5 * decade ? 5 : 10);
    List<Double> ticks = new ArrayList<>();
    for (long i = (long) Math.ceil(from / step); i * step <= to && ticks.size() < 12; i++) {
      ticks.add(i * step);
    }
    return ticks;
  }
}
