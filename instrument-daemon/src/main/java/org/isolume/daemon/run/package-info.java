/** Measuring runs: show a patch, let it settle, read the meter, build, load, verify. */
@NullMarked
package org.isolume.daemon.run;

import org.jspecify.annotations.NullMarked;
