/** The commands that calibrate and verify a display. */
@NullMarked
package org.isolume.cli.calibrate;

import org.jspecify.annotations.NullMarked;
