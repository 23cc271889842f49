/** The script that web viewers load, and the state that it asks for. */
@NullMarked
package org.isolume.gateway.dicom.viewer;

import org.jspecify.annotations.NullMarked;
