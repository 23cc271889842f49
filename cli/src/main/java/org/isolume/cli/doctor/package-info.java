/** {@code isolume doctor}, which tries a workstation's own hardware. */
@NullMarked
package org.isolume.cli.doctor;

import org.jspecify.annotations.NullMarked;
