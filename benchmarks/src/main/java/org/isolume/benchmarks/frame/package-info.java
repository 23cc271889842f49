/** One frame of a tomosynthesis image, rendered beside the time that Orthanc takes to send it. */
@NullMarked
package org.isolume.benchmarks.frame;

import org.jspecify.annotations.NullMarked;
