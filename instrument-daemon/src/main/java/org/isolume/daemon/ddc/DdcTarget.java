package org.isolume.daemon.ddc;

import java.util.Set;

/**
 * What tells a monitor from the others on a Linux desktop.
 *
 * @param maker the EDID's three letters; empty without an EDID, like the model and serial number
 * @param alike the connectors of all the desktop's monitors with this identity, its own included
 * @param sameModel those of all its monitors of this maker and model
 * @param alone whether it is the desktop's only monitor
 */
public record DdcTarget(
    String maker,
    String model,
    String serial,
    String connector,
    Set<String> alike,
    Set<String> sameModel,
    boolean alone) {
  /** Where every monitor of this model has this identity. */
  public DdcTarget(
      String maker,
      String model,
      String serial,
      String connector,
      Set<String> alike,
      boolean alone) {
    this(maker, model, serial, connector, alike, alike, alone);
  }
}
