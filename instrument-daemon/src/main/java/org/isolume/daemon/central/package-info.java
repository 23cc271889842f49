/** The workstation's end of the stream to central QA. */
@NullMarked
package org.isolume.daemon.central;

import org.jspecify.annotations.NullMarked;
