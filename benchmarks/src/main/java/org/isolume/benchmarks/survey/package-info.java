/** The time and memory of a survey. */
@NullMarked
package org.isolume.benchmarks.survey;

import org.jspecify.annotations.NullMarked;
