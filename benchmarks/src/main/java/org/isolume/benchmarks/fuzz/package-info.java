/** Coverage-guided fuzzing of the parsers, with Jazzer. */
@NullMarked
package org.isolume.benchmarks.fuzz;

import org.jspecify.annotations.NullMarked;
