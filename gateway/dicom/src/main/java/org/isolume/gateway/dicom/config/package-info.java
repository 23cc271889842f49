/** The DICOM gateway's settings, which its other packages read. */
@NullMarked
package org.isolume.gateway.dicom.config;

import org.jspecify.annotations.NullMarked;
