/** How long a command takes, from the shell's point of view. */
@NullMarked
package org.isolume.benchmarks.startup;

import org.jspecify.annotations.NullMarked;
