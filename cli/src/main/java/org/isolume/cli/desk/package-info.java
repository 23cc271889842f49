/**
 * The window at the desk. It is a process of its own, so that the daemon stays small, and a client
 * of the daemon's Measurement service with no rules of its own. Pages are made and changed on
 * Swing's event thread; {@link org.isolume.cli.desk.DeskClient} makes each call on another.
 */
@NullMarked
package org.isolume.cli.desk;

import org.jspecify.annotations.NullMarked;
