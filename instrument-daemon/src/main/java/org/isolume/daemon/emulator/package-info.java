/** Emulated displays, and emulated meters that use the real serial protocols. */
@NullMarked
package org.isolume.daemon.emulator;

import org.jspecify.annotations.NullMarked;
