/** The command that prints the shell completion script. */
@NullMarked
package org.isolume.cli.completion;

import org.jspecify.annotations.NullMarked;
