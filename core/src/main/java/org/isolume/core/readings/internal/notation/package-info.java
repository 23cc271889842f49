/** How people write numbers, levels, dates, units and labels. Every stage uses it. */
@NullMarked
package org.isolume.core.readings.internal.notation;

import org.jspecify.annotations.NullMarked;
