/** How well a run calibrates through a noisy meter, and from how many readings. */
@NullMarked
package org.isolume.benchmarks.measuring;

import org.jspecify.annotations.NullMarked;
