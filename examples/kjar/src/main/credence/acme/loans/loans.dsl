[when]There is an applicant=$applicant : Applicant()
[then]The applicant defaults=Defaults( $applicant )
