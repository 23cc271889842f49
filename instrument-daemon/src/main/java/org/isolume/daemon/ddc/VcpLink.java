package org.isolume.daemon.ddc;

import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The way to one monitor's features. Brightness is the only one that can be written, so no reset
 * can be sent. Faults are {@link DdcException}.
 */
interface VcpLink {
  /**
   * Leaves out those that the monitor does not answer.
   *
   * @param log takes each line of the raw exchange
   */
  Map<Vcp, Vcp.Value> get(Set<Vcp> features, Consumer<String> log);

  /** Has the next call find the monitor by its EDID again, since buses can be renumbered. */
  default void forgetAddress() {}

  /** DDC/CI has no answer to a write, so only reading it back tells whether it was taken. */
  void setBrightness(int value, Consumer<String> log);
}
