/** Durable queues on disk, and the threads that deliver their entries. */
@NullMarked
package org.isolume.gateway.dicom.queue;

import org.jspecify.annotations.NullMarked;
