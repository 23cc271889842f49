/** What the benchmarks share. */
@NullMarked
package org.isolume.benchmarks;

import org.jspecify.annotations.NullMarked;
