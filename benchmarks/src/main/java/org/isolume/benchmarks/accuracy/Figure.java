package org.isolume.benchmarks.accuracy;

import org.isolume.core.display.IdealPanel;
import org.jspecify.annotations.Nullable;

/** What is compared, with the white paper's values in the order of {@link IdealPanel}. */
enum Figure {
  GSDF_LINK_GRAY18("GSDF gray, link, %", "15", 0.110, 0.110, 0.094, 0.103, 0.106),
  GSDF_PAIR_GRAY18("GSDF gray, pair, %", "10", 2.455, 0.442, 0.573, 0.786, 2.483),
  CSDF_LINK_GRAY18("CSDF gray, link, %", ""),
  CSDF_PAIR_GRAY18("CSDF gray, pair, %", ""),
  CSDF_LINK_COLOR18("CSDF colour, link, %", "16", 1.826, 1.806, 1.805, 1.803, 1.805),
  CSDF_PAIR_COLOR18("CSDF colour, pair, %", "11", 1.940, 1.940, 1.929, 1.934, 1.951),
  CSDF_LINK_COLOR52("CSDF colour at 52 levels, link, %", ""),
  CSDF_PAIR_COLOR52("CSDF colour at 52 levels, pair, %", ""),
  CSDF_LINK_COLOR18_10_BITS(
      "CSDF colour at 10 bits, link, %", "16", 2.624, 2.142, 2.044, 3.226, 2.027),
  CSDF_LINK_GRAY18_8_BITS("CSDF gray at 8 bits, link, %", ""),
  CSDF_LINK_COLOR18_8_BITS(
      "CSDF colour at 8 bits, link, %", "16", 9.031, 7.447, 7.588, 14.757, 7.306),
  CSDF_PAIR_SMOOTHNESS("CSDF smoothness, pair", "13", 0.187, 0.1958, 0.1958, 0.1958, 0.1961),
  DISPLAY_FIDELITY_MEAN("Display fidelity, mean", "4", 0.0206, 0.0175, 0.0205, 0.0218, 0.0172),
  DISPLAY_FIDELITY_MAX("Display fidelity, worst", "4", 0.0785, 0.0702, 0.0794, 0.0845, 0.0631),
  CSDF_FIDELITY_MEAN("CSDF fidelity, mean", "5", 0.0199),
  CSDF_FIDELITY_MAX("CSDF fidelity, worst", "5", 0.1078),
  CSDF_ROUND_TRIP_MEAN("CSDF round trip, mean", "8", 0.015),
  CSDF_ROUND_TRIP_MAX("CSDF round trip, worst", "8", 0.820);

  private final String label;
  private final String table;

  @SuppressWarnings("ImmutableEnumChecker") // The array is never exposed.
  private final double[] paper;

  /** A single value stands for every panel. */
  Figure(String label, String table, double... paper) {
    this.label = label;
    this.table = table;
    this.paper = paper;
  }

  String label() {
    return label;
  }

  String table() {
    return table;
  }

  @SuppressWarnings("EnumOrdinal") // The panels are in the order of the paper's rows.
  @Nullable Double inPaper(IdealPanel panel) {
    return paper.length == 0 ? null : paper[Math.min(panel.ordinal(), paper.length - 1)];
  }
}
