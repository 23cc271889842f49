/** The CLUT engine and service beside their peers. */
@NullMarked
package org.isolume.benchmarks.clut;

import org.jspecify.annotations.NullMarked;
