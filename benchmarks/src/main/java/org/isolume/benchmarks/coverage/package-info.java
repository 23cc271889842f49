/** How often the intervals that a verdict states hold the truth. */
@NullMarked
package org.isolume.benchmarks.coverage;

import org.jspecify.annotations.NullMarked;
