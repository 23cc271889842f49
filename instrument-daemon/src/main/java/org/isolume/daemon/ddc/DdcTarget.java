package org.isolume.daemon.ddc;

import java.util.Set;

/**
 * What tells a monitor from the others on a Linux desktop.
 *
 * @param maker the EDID's three letters; empty without an EDID, like the model and serial number
 * @param alike the connectors of all the desktop's monitors with this identity, its own included
 * @param alone whether it is the desktop's only monitor
 */
public record DdcTarget(
    String maker,
    String model,
    String serial,
    String connector,
    Set<String> alike,
    boolean alone) {}
