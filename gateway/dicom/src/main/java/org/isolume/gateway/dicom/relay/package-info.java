/** Searching and retrieving through the gateway: QIDO-RS, WADO-RS and their audit. */
@NullMarked
package org.isolume.gateway.dicom.relay;

import org.jspecify.annotations.NullMarked;
