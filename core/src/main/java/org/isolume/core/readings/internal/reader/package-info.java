/** The last stage: a form and a grid to displays. Nothing else makes readings from a sheet. */
@NullMarked
package org.isolume.core.readings.internal.reader;

import org.jspecify.annotations.NullMarked;
