# Three tiers of engine lists, and lists of other kinds.
centers:
  TST:
    timezone: America/Denver
    channel: C0TIERS
    dispatchers: [dispatch@example.org]
    units:
      AAA:
        agency: USFS
        duty_officers: [U0AAA]
        resources:
          - {call_sign: E-1, kind: engine, type: 3}
          - {call_sign: Crew 1, kind: hand crew, type: 2IA}
          - {call_sign: DZ-1, kind: dozer}
      BBB:
        agency: USFS
        duty_officers: [{email: bbb@example.org, name: Bo Birch, phone: 555-0101}]
        resources:
          - {call_sign: E-2, kind: engine, type: 3}
          - {call_sign: H-2, kind: helicopter}
      NO:
        agency: County
        duty_officers: [W0COUNTY]
        resources: [{call_sign: E-3, kind: engine}]
      0506:
        agency: Private
        duty_officers: [U0PRIVATE]
        resources:
          - {call_sign: E-41, kind: engine}
          - {call_sign: E-42, kind: engine}
          - {call_sign: E-43, kind: engine}
          - {call_sign: E-44, kind: engine}
          - {call_sign: E-45, kind: engine}
    rotations:
      contractors: {kind: engine, order: [0506]}
      agency: {kind: engine, order: [AAA, BBB], then: [cooperators, contractors]}
      cooperators: {kind: engine, order: [NO], on_decline: keep}
      crews: {kind: hand crew, order: [AAA]}
      helicopters: {kind: helicopter, order: [BBB]}
