/** Queues on disk that outlive a crash, and the threads that empty them. */
@NullMarked
package org.isolume.gateway.dicom.queue;

import org.jspecify.annotations.NullMarked;
