[keyword]which held {times:\d+} times in {cases:\d+}=observed {times} of {cases}
[when]There is a claim=Claim( $claim : id )
[when]- of kind {kind:\w+}=kind == "{kind}"
[when]- for more than {amount:\d+}=amount > {amount}
[when]- on a policy under {days:\d+} days old=policyDays < {days}
[then]The claim is suspect=Suspect( $claim )
