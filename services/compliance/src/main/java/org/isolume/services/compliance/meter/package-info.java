/** The MeterTrust service: comparisons of meters, and corrections from a sensor to a reference. */
@NullMarked
package org.isolume.services.compliance.meter;

import org.jspecify.annotations.NullMarked;
