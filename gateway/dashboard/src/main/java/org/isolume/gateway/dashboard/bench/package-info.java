/** The pages that check readings, study a display and rebuild its calibration. */
@NullMarked
package org.isolume.gateway.dashboard.bench;

import org.jspecify.annotations.NullMarked;
