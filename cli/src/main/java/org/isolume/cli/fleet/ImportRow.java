package org.isolume.cli.fleet;

import java.nio.file.Path;
import org.isolume.v1.Ambient;

/**
 * One file of readings to import, and where its display belongs if it is new.
 *
 * @param display empty for those that the file names
 * @param time as it was typed, or empty for the file's date
 * @param ambient empty when the flags or the file give the room light
 */
record ImportRow(
    Path file,
    String display,
    String time,
    String use,
    String site,
    String room,
    String workstation,
    Ambient ambient) {}
