/** A monitor's own settings, by DDC/CI: through ddcutil on Linux and dxva2 on Windows. */
@NullMarked
package org.isolume.daemon.ddc;

import org.jspecify.annotations.NullMarked;
