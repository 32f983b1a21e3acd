# Illustrative values, from which the editor schema and the reference take each key's example.
# A key's example is the first place where it stands here, or else in a starter. Without one, its type gives it.
# Each item must be a valid spec as it is read; none is planned, and no file is opened.
specs:
  - format: 1
    id: CMC-001
    revision: A
    title: Clutch cylinder durability
    extends: _cylinder.yaml
    language: en
    project: Compact car, 2028
    originator: Reliability engineering
    date: 2027-01-15
    part: {name: Clutch cylinder, number: 41610-A}
    scope: Wear of the seals over the vehicle's life.
    references: [{id: ISO 9227, title: Salt spray tests}]
    figures: [{file: drawing.svg, caption: The part in section}]
    approvals: [{role: Design lead}]
    revision_history: [{revision: A, change: First issue.}]
    failure_modes: [{mode: The seal leaks, severity: 7, occurrence: 3, detection: 4}]
    notes: [Keep all samples for a year.]
    suppliers: [North, South]
    covered_by: [CMC-002]
    tests:
      soak: {type: exposure, samples: 3, test_length: 480 h}
    sequences: {leg_a: {tests: [soak]}}
    analyses:
      screw: {type: power_screw, lead: 1.5 mm, pitch_diameter: 9 mm, torque: 12 Nm, friction: 0.12}

  - format: 1
    id: S
    title: Procedure keys
    ratings: {rated_voltage: 25 V}
    part: {revision: C, drawing: 41610-A sheet 2, material: PA66-GF30, supplier: The supplier's name}
    approvals: [{role: Design lead, name: The approver's name, date: 2027-01-20}]
    revision_history: [{revision: B, date: 2027-03-01, change: Longer test., author: Reliability engineering}]
    failure_modes:
      - {component: Seal, function: Holds the pressure, mode: Leak, mechanism: Wear, cause: A rough bore,
         effect: The clutch drags, severity: 7, occurrence: 3, detection: 4, test: endurance}
    sequences: {leg_a: {title: Endurance leg, tests: [endurance, {test: roads, samples: 3}], samples: 6}}
    tests:
      endurance:
        type: life
        title: Stroke endurance
        purpose: Shows that the seals outlast the vehicle.
        requirement: REQ-112
        covered_by: [CMC-002]
        standard: ISO 16750-4, 5.1
        life: {mileage: 200000 km, cycles_per_km: 5}
        target: B10
        confidence: 90%
        weibull_shape: 2
        allowed_failures: 1
        samples: {max: 6}
        spares: 2
        max_test_length: 2000000 cycles
        round_up_to: 1000
        calibrate: true
        producer_risk: {life_multiple: 2, max: 20%}
        cost: {per_sample: 120, per_rig_hour: 15}
        rig: {stations: 6, frequency: 2 Hz}
        acceleration:
          force: {model: inverse_power, exponent: 3, field: 200 N, test: 300 N}
        preparation: Take the samples at random from one shift.
        equipment: [{name: Load cell, requirement: Class 1}]
        figures: [{file: fixture.png, caption: The fixture}]
        conditions: {temperature: {value: 23 °C, tolerance: 5 °C}}
        waveform: {shape: sine, load_ratio: 0}
        steps: [Mount each sample as in the vehicle.]
        monitoring: The force at each stroke.
        recovery: 2 h
        inspections: [start, 50%, end]
        measurements: {side_play: {max: 1.5 mm}}
        failure_criteria: [Any visible crack.]
        phases: [{name: warm, share: 85%}, {name: cold, share: 15%}]
        repeat: 10
        notes: [The rig is shared with the brake team.]
        stage: DV
        responsible: Supplier
        sample_level: B-sample
        planned: {start: 2027-02-01, end: 2027-03-05}
        waive: {no-acceleration: The rig runs at the field load.}
      roads:
        life:
          mileage: 200000 km
          roads: {city: {share: 40%, cycles_per_km: 12}, highway: {share: 60%, cycles_per_km: 1}}
          portion: 75%
          source: Road trial of the last model
        target: B10
        consumer_risk: 10%
        weibull_shape: {value: 2, source: Warranty returns}
        test_length: 500000 cycles
        samples: {min: 4, max: 8}
        prior: {samples: 6, length: 1000000 cycles, weight: 0.5}
        cost: {currency: EUR, max: 20000}
        rig: {hours_per_day: 16, max_days: 30}
        waveform: {description: "Press for 1 s, release for 1 s."}
        conditions: {supply: {value: 14 V, harsher: higher, label: Supply voltage, source: The system specification}}
        measurements:
          resistance:
            min: 2 mΩ
            initial: {min: 3 mΩ, max: 10 mΩ}
            max_change: 20%
            max_increase: 15%
            max_decrease: 10%
            change_from: previous
            min_cpk: 1.67
            at: {temperature: [-40 °C, 85 °C]}
            unit: mΩ
            label: Contact resistance
            method: Four-wire meter
            source: The drawing
          capacitance: {max_change: {larger_of: [5%, 0.5 pF]}}
        acceleration:
          force:
            model: inverse_power
            label: Pedal force
            exponent: {value: 3, source: Bench tests}
            field: {spectrum: spectrum.csv}
            limit: 500 N
            knee: 150 N
            load: peak
            tolerance: 2%
            source: Measured in the vehicle
        phases: [{name: high, label: High load, share: 100%, conditions: {temperature: 85 °C}, stresses: {force: 400 N}}]
      fitted:
        life:
          mileage: 200000 km
          roads: {city: {share: 100%, label: City streets}}
          field_data: {file: road-trial.csv, value: presses, by: road, percentile: 95}
        target: B10
        confidence: 90%
        weibull_shape: {fit: lives.csv, stress: Torque, endurance_limit: true}
        samples: {lots: 3, per_lot: 10}
        prior: {samples: 6, length: 1000000 cycles, weight: 0.5, source: The same seal in the last model}
        acceleration:
          torque:
            model: inverse_power
            exponent: {fit: lives.csv, stress: Torque, endurance_limit: true}
            field:
              spectrum:
                file: data.xlsx
                sheet: Lives
                encoding: cp949
                decimal: comma
                columns: {cycles: Count}
                failed_value: 1
                ignore_columns: [Rig]
      lognormal:
        life: {mileage: 200000 km, spectrum: spectrum.csv, spectrum_mileage: 1000 km}
        target: R97/C50
        lognormal_sigma: {value: 0.5, source: Bench tests}
        samples: 6
      allocated: {life: {allocation: {analysis: actuator, part: motor}}, target: R90/C90, weibull_shape: 2, samples: 6}
      counted: {life: {cycles: 100000}, target: R90/C90, weibull_shape: 2, samples: 6}
      proof:
        type: static
        load: {basis: 1570 kgf, factor: 1.3, shared_by: 2}
        target: R97
        confidence: 50%
        allowed_failures: 1
        inspections: [start, end]
      short_circuit:
        {type: exposure, samples: 3, test_length: 6 h, until: The case has cooled., length_tolerance: {minus: 0, plus: 1 h}}
      burst: {type: static, samples: 3, hold: 2 min, load: {basis: 11 kN, tolerance: 5%, label: Proof load, source: The drawing}}
      heat:
        type: exposure
        samples: 6
        life: {hours: 8000 h}
        min_test_length: 100 h
        acceleration:
          heat: {model: arrhenius, activation_energy: 0.7 eV, field: 60 °C, test: 105 °C, limit: 125 °C}
          profile: {model: arrhenius, activation_energy: 0.7 eV, field: [{temperature: 40 °C, share: 100%}], test: 105 °C}
          ageing: {model: doubling, every: 10 K, field: 65 °C, test: 105 °C}
          damp:
            model: peck
            exponent: 3
            activation_energy: 0.8 eV
            field: {temperature: 23 °C, humidity: 65%}
            test: {temperature: 85 °C, humidity: 85%}
            limit: {temperature: 95 °C, humidity: 95%}
          parked:
            model: lawson
            activation_energy: 0.4 eV
            humidity_constant: 5.57e-4
            field: [{temperature: 23 °C, humidity: 65%, share: 100%}]
            test: {temperature: 65 °C, humidity: 93%}
      cycling:
        type: exposure
        samples: 6
        life: {period: 15 years, cycles_per_day: 2}
        thermal_cycle: {low: -40 °C, high: 105 °C, ramp: 4 K/min, dwell: 35 min}
        acceleration:
          swing: {model: coffin_manson, exponent: 2.5, field: 40 K, test: 145 K, limit: 165 K}
          solder:
            model: norris_landzberg
            exponent: 1.9
            frequency_exponent: 0.33
            activation_energy: 0.122 eV
            field: {low: 25 °C, high: 75 °C, cycles_per_day: 1}
            test: {low: -55 °C, high: 125 °C, cycles_per_day: 48}
            limit: {low: -55 °C, high: 150 °C}
      shaker:
        type: exposure
        samples: 6
        phases: [{name: run, length: 8 h}]
        thermal_cycle: {low: -40 °C, high: 85 °C, transfer: 30 s, dwell: 30 min}
        vibration: {psd: [[20, 0.04], [2000, 0.01]], unit: g²/Hz, axes: [X, Y, Z]}
      sine:
        type: exposure
        samples: 6
        test_length: 12
        vibration: {sweep: {from: 10 Hz, to: 2000 Hz, rate: 1 oct/min, acceleration: 5 g, peak_to_peak: 1.5 mm}}
      timed_sine:
        type: exposure
        samples: 6
        test_length: 24 h
        vibration: {sweep: {from: 7 Hz, to: 200 Hz, acceleration: 2 g}, sweep_time: 15 min}
        cycle: [{at: 0 h, temperature: 25 °C}, {at: 3 h, temperature: 55 °C}, {at: 8 h, temperature: 25 °C}]
      shock: {type: exposure, samples: 6, test_length: 3, shock: {peak: 100 g, duration: 6 ms, directions: [+X, -X]}}
    analyses:
      screw:
        type: power_screw
        title: Spindle thrust
        source: The drawing
        notes: [The thread is greased.]
        lead: 1.5 mm
        pitch_diameter: 9 mm
        torque: 12 Nm
        measured_thrust: 15 kN
      actuator:
        type: system
        target_b10: 100000 cycles
        parts: {motor: {weibull_shape: 2, b10: 300000 cycles}}
      allocation: {type: system, target_b10: 100000, parts: {gear: {weibull_shape: 2, weight: 2, label: Worm gear}}}
      train:
        type: gear_train
        layout: simple
        input_torque: 200 Nm
        input_speed: 2000 rpm
        planets: 3
        module: 1.5 mm
        pressure_angle: 20 deg
        material_constant: 135 MPa
        load_life_exponent: 4.3
        weibull_shape: 2.5
        gears: {sun: {teeth: 24, width: 20 mm}, planet: {teeth: 18, width: 20 mm}, annulus: {teeth: 60, width: 20 mm}}
        duty: {tyre_radius: 0.3 m, final_drive: 3.5, ranges: {first: {share: 100%, input_torque: 150 Nm}}}

settings:
  company: Reliability Engineering
  logo: logo.png
  colour: "#1F3A5F"
  paper: a4
  confidentiality: Confidential
  requirements: requirements.csv
