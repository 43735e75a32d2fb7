#include "reports/figures.hpp"

namespace flmagen::figures {

const Figure max_ulp{"Error, ulp", [](const Report& r) {
                         return r.accuracy && r.accuracy->inputs > 0 ? Value(r.accuracy->max_ulp)
                                                                     : Value();
                     }};
const Figure rms_error{"rms error", [](const Report& r) {
                           return r.accuracy ? value_of(r.accuracy->rms_error) : Value();
                       }};
const Figure total_rms_error{"Total rms error", [](const Report& r) {
                                 return r.accuracy ? value_of(r.accuracy->total_rms_error)
                                                   : Value();
                             }};
const Figure area_per_lane{"Area a lane, um2",
                           [](const Report& r) { return value_of(r.area_per_lane_um2); }};
const Figure misrounded_percent{"Misrounded, %", [](const Report& r) {
                                    return r.accuracy && r.accuracy->inputs > 0
                                               ? Value(r.accuracy->misrounded_percent())
                                               : Value();
                                }};
const Figure full_adders{"Full adders", [](const Report& r) {
                             return r.structure
                                        ? Value(static_cast<std::int64_t>(r.structure->full_adders))
                                        : Value();
                         }};
const Figure half_adders{"Half adders", [](const Report& r) {
                             return r.structure
                                        ? Value(static_cast<std::int64_t>(r.structure->half_adders))
                                        : Value();
                         }};
const Figure adder_bits{"Full adders if all ripple", [](const Report& r) {
                            return r.structure && r.structure->adder_bits
                                       ? Value(static_cast<std::int64_t>(*r.structure->adder_bits))
                                       : Value();
                        }};
const Figure estimated_area{"Estimated area, um2", [](const Report& r) {
                                return r.structure ? Value(r.structure->estimated_area_um2)
                                                   : Value();
                            }};
const Figure energy{
    "Energy, pJ", [](const Report& r) { return r.energy ? Value(r.energy->total_pj()) : Value(); }};
const Figure cycles{"Cycles", [](const Report& r) { return value_of(r.latency_cycles); }};
const Figure cycles_per_vector{"Cycles per vector",
                               [](const Report& r) { return value_of(r.cycles_per_vector); }};
const Figure frequency{"MHz", [](const Report& r) { return value_of(r.frequency_mhz); }};
const Figure area{"Area, um2", [](const Report& r) { return value_of(r.area_um2); }};
const Figure zero_delay_energy{"Zero-delay, pJ", [](const Report& r) {
                                   return r.energy ? value_of(r.energy->zero_delay_pj) : Value();
                               }};
const Figure routed_energy{"Routed energy, pJ", [](const Report& r) {
                               return r.layout && r.layout->energy
                                          ? Value(r.layout->energy->total_pj())
                                          : Value();
                           }};
const Figure monotonic{"Monotonic", [](const Report& r) {
                           return r.accuracy ? value_of(r.accuracy->monotonic()) : Value();
                       }};
const Figure lost{"Overflows", [](const Report& r) {
                      return r.accuracy && r.accuracy->lost() > 0
                                 ? Value(static_cast<std::int64_t>(r.accuracy->lost()))
                                 : Value();
                  }};

} // namespace flmagen::figures
