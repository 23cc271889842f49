/** The workstation daemon under kills and cut cables, and at rest. */
@NullMarked
package org.isolume.benchmarks.daemon;

import org.jspecify.annotations.NullMarked;
