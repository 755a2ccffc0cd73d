#include "adaptor/occt/kernel.h"

#include <IGESControl_Controller.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Controller.hxx>
#include <Standard_OutOfMemory.hxx>

#include <cstdlib>
#include <iostream>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

#include "adaptor/occt/state.hpp"

namespace wsc {
namespace {

// Some of the kernel's readers print past its messenger.
class Silence {
public:
    Silence() : out_(std::cout.rdbuf(nullptr)), error_(std::cerr.rdbuf(nullptr)) {}
    Silence(const Silence &) = delete;
    Silence &operator=(const Silence &) = delete;
    ~Silence() {
        std::cout.rdbuf(out_);
        std::cerr.rdbuf(error_);
    }

private:
    std::streambuf *out_, *error_;
};

} // namespace

bool attempt(const std::function<void()> &work) {
    try {
        work();
        return true;
    } catch (const Standard_OutOfMemory &) {
        std::_Exit(WSC_EXIT_OUT_OF_MEMORY);
    } catch (const std::bad_alloc &) {
        std::_Exit(WSC_EXIT_OUT_OF_MEMORY);
    } catch (...) {
        return false;
    }
}

bool guarded(wsc_fault *fault, const char *task, const std::function<bool()> &work) {
    const Silence silence;
    bool done = false;
    if (!attempt([&] { done = work(); })) {
        return wsc_fail(fault, WSC_FAULT_KERNEL_FAILED,
                        "The service could not %s: a geometric computation failed. Check the model "
                        "in the system that made it, and export it again.",
                        task);
    }
    return done;
}

} // namespace wsc

void wsc_kernel_start(void) {
#ifdef __SANITIZE_ADDRESS__
    const __lsan::ScopedDisabler
        disabler; // the kernel's set-up loses a few kilobytes, once
#endif
                  // What fails here fails again in a request, which reports it.
    wsc::attempt([] {
        Message::DefaultMessenger()->ChangePrinters().Clear();
        STEPControl_Controller::Init();
        IGESControl_Controller::Init();
    });
}

wsc_kernel *wsc_kernel_open(wsc_model *model) {
    wsc_kernel_start();
    wsc_kernel *kernel = nullptr;
    wsc::attempt([&] { kernel = new wsc_kernel(model); });
    return kernel;
}

void wsc_kernel_close(wsc_kernel *kernel) {
    delete kernel;
}
