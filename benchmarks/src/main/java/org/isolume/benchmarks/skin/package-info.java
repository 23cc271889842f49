/** A camera's correction, scored on measured skin that it was not fitted to. */
@NullMarked
package org.isolume.benchmarks.skin;

import org.jspecify.annotations.NullMarked;
