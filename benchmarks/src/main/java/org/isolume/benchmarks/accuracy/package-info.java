/** Calibrations of the five ideal panels beside the tables of ICC White Paper 44. */
@NullMarked
package org.isolume.benchmarks.accuracy;

import org.jspecify.annotations.NullMarked;
