/** The commands that list, read, compare and correct meters. */
@NullMarked
package org.isolume.cli.meter;

import org.jspecify.annotations.NullMarked;
