/** Lays out {@code --help}: commands by job, examples, and flags in groups. */
@NullMarked
package org.isolume.cli.help;

import org.jspecify.annotations.NullMarked;
