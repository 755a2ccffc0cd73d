#include "adaptor/adaptor.h"

#include "adaptor/formats/xml/read/part_reader.h"
#include "adaptor/occt/kernel.h"

void wsc_adaptor_start(void) {
    wsc_kernel_start();
    wsc_xml_reader_start();
}
