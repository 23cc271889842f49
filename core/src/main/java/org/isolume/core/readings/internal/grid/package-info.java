/** The second stage: rows of text to cells that can be walked down or across. */
@NullMarked
package org.isolume.core.readings.internal.grid;

import org.jspecify.annotations.NullMarked;
