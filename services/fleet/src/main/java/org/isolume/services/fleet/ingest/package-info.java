/** The server's end of the stream to each workstation's daemon. */
@NullMarked
package org.isolume.services.fleet.ingest;

import org.jspecify.annotations.NullMarked;
