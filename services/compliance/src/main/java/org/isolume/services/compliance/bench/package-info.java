/** The Bench service: a physicist's studies of ramps, room light, drift and printers. */
@NullMarked
package org.isolume.services.compliance.bench;

import org.jspecify.annotations.NullMarked;
