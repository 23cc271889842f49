/**
 * How far meters agree, how one is corrected to another, and what their uncertainty does to a
 * result.
 */
@NullMarked
package org.isolume.core.meter;

import org.jspecify.annotations.NullMarked;
