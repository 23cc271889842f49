/** The isolume command, and what its subcommands share. */
@NullMarked
package org.isolume.cli;

import org.jspecify.annotations.NullMarked;
